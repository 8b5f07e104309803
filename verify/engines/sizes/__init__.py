"""What is known of the largest code without a search. Both `bounds` and the claims about code size draw on it."""
