"""The HTML report, the Markdown findings and the table exports, all computed from stored evidence."""
