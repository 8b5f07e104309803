"""A folder per paper. Nothing outside this package knows a particular one."""
