"""Regression checks for any codec."""
