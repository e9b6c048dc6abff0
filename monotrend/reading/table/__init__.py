"""Finding the table in a file's rows."""
