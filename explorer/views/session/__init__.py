"""The state of the window, and the thread that computes its scenes."""
