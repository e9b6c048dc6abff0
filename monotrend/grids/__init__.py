"""Fields of cells, worked through in blocks, and the NetCDF files that hold them."""
