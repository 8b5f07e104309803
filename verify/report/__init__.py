"""Summaries of results: for a terminal, and as an HTML page, Markdown findings and tables."""
