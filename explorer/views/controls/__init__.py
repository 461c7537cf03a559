"""The widgets that are generated from a lesson's parameters."""
