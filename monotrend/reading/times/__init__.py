"""From columns of cells to times."""
