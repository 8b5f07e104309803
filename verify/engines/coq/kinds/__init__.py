"""The kinds of property that the Coq engine decides."""
