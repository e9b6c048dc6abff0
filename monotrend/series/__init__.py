"""From the caller's values and times to a clean series in time order."""
