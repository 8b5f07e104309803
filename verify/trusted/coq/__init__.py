"""What a Coq proof states, and how Coq is asked to check it."""
