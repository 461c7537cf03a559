"""The parts of `frames.py`."""
