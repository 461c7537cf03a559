"""Plain widgets and dialogs that know no lesson, and the application that they live in."""
