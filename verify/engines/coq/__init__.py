"""Proves a statement for all burst lengths, by compiling its Coq proof."""
