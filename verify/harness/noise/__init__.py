"""Errors, listed or drawn fast. Those of an item depend on the seed, its number and its codeword alone."""
