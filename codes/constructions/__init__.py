"""Sketches that recover a word after the channel, and the search behind them."""
