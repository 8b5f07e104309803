"""Codes and sketches as users write them, with what the engines need to list, sample and solve them."""
