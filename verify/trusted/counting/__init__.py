"""Automata that count received words, and the checkers of their certificates."""
