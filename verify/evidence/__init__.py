"""Stored results: writing, reading and rechecking them."""
