"""What single cells and column names look like."""
