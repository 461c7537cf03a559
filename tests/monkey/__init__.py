"""The random tester."""
