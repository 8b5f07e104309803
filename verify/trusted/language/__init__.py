"""The language of formulas and sketch terms: one parser, one tree, and what a tree means."""
