"""The lessons of chapter 5: least squares."""
