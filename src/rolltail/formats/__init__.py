"""Text, tables, numerals and netCDF files, and writes that cannot be cut short."""
