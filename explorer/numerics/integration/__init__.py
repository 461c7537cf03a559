"""The algorithms of chapter 4: integration."""
