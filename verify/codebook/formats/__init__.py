"""A reader for each format. Each turns a file into tables of cells and drops nothing unsaid."""
