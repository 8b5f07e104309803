"""Decides a property for every n, by a certificate that is then checked."""
