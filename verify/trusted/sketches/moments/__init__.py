"""The argument for polynomial weights: moments that agree force a feature to be equal. Trusted."""
