"""Speed and memory, measured against a baseline in the same run. Run one with ``python -m benchmarks.NAME``."""
