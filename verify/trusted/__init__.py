"""All that a verdict rests on: kinds of property with their replay, and certificate checkers."""
