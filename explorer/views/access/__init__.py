"""For those who listen to the window, or want it to keep still."""
