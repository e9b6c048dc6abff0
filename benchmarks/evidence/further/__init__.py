"""The studies of everything beyond the global and seasonal tests."""
