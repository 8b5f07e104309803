"""Whole codecs, and the files that they encode."""
