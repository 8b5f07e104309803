"""From a claim to validated checks, and from those to results."""
