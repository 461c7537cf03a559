"""The speaker's view, on the screen that the class does not see."""
