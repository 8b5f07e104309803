"""The search for the most that two balls share at any length. Nothing here is trusted."""
