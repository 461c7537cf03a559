"""The themes, and the look that they give to standard widgets."""
