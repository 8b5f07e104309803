"""The largest code at one length: packing and annealing from below, a covering LP and an exact search from above."""
