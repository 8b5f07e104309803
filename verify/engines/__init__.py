"""A folder per engine. Each registers the kinds of property that it decides."""
