"""Two equations in two unknowns."""
