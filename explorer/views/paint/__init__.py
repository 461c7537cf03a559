"""Painters that turn a scene into strokes and text, for the window and for files alike."""
