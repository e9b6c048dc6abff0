"""Null distributions: enumerated, tabulated, limiting or sampled live."""
