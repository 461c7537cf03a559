"""The middle of the window, where the scene is shown and handled."""
