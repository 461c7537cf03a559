"""The algorithms of chapter 3: linear systems."""
