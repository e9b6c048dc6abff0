"""The shipped quantile tables. Data only; docs/tables.md describes the format."""
