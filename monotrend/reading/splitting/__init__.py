"""Choosing a table's columns, and splitting its rows into series."""
