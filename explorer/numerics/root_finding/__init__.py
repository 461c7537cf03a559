"""The algorithms of chapter 6: roots."""
