"""The algorithms of chapter 1: floating point."""
