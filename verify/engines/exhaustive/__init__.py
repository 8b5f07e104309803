"""Decides a property at one length by going through every word or case."""
