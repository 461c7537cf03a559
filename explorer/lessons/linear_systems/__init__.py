"""The lessons of chapter 3: linear systems."""
