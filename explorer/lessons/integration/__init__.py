"""The lessons of chapter 4: integration."""
