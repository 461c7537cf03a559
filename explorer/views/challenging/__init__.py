"""The open challenge, and the form with which a lecturer sets one. Loaded on first use."""
