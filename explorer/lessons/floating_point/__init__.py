"""The lessons of chapter 1: floating point."""
