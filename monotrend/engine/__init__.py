"""Checking, ranking and running tests, of one series or many."""
