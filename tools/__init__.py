"""Scripts for those who work on burstcheck."""
