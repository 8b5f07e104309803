"""Liu and Duman's codes for two bursts of t1 deletions and t2 insertions."""
