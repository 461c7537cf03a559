"""The lessons of chapter 6: roots."""
