"""Long runs over ranges of parameters, in pieces that survive interruption."""
