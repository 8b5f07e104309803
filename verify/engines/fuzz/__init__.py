"""Samples long words with Hypothesis, and shrinks what fails."""
