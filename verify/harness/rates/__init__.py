"""Failure rates of a codec: measured, held against a claim, stored and drawn."""
