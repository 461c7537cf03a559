"""The algorithms of chapter 5: least squares."""
