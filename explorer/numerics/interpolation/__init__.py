"""The algorithms of chapter 2: interpolation."""
