"""The kinds of property that engines decide, a file each."""
