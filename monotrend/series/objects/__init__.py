"""Where the times are in the objects of pandas, polars, xarray and their kin."""
