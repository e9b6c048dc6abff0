"""The findings of a monitoring report: each series of a file, described and classed."""
