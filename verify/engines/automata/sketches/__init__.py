"""The search behind a proof that a sketch works at every length. Nothing here is trusted."""
