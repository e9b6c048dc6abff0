"""Sen's slope and its interval."""
