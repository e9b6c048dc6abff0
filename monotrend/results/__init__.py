"""What a test finds: its fields, its warnings and its summary."""
