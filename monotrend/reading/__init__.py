"""Reading series from the files people download."""
