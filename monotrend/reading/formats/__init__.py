"""From a file's bytes to rows of cells, one file a format."""
