"""From a claim to validated checks, from those to results, and from results to a summary."""
