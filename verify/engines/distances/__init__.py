"""Distances between the words of a large list, without comparing every pair."""
