"""Decides a property for all words of one length without listing them."""
