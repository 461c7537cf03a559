"""The main window: its parts put together, its menus, and its start."""
