"""Find large codes: greedy packing, and annealing over the orbits of a group."""
