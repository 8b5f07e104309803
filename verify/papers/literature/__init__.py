"""Statements from many papers, in our own words. A module per subject."""
