"""The description of the requests and replies."""
