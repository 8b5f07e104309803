"""Error models: the plain definition first, then the faster methods that are tested against it."""
