"""Numerics Explorer: a first graduate course in numerical analysis, as things one can grab."""
