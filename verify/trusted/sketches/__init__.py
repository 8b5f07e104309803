"""Constructions given by congruences: their terms, and the certificates that prove them for every length."""
