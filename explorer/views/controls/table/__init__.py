"""The small spreadsheet under a field of points, a matrix or a list."""
