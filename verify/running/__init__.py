"""What the checks add to `codes.running`: their settings, users' files, and a pool on a Dask cluster."""
