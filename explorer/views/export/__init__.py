"""Figures: the painters of the window, on a page of another size."""
