"""Bounds on the size of the largest code, side by side."""
