"""Bringing data into a lesson."""
