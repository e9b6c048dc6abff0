"""A grid's results in words and in figures. All of it is read from the Dataset."""
