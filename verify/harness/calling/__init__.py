"""Calling a codec as it is, where a hang or a crash cannot take the command with it."""
