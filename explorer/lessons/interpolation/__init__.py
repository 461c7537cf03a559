"""The lessons of chapter 2: interpolation."""
