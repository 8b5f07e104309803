"""The kinds of property that this engine decides. Each module registers its own in ``METHODS``."""
