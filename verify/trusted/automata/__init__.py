"""The automata that certificates speak of, and their checker."""
