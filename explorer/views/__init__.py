"""The window and everything that is painted. The only package that uses Qt."""
