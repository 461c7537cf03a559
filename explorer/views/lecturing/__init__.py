"""Preparing a lecture and projecting it."""
