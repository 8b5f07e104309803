"""All that decides whether a stored result is confirmed. The searches that it may need are lent to it."""
