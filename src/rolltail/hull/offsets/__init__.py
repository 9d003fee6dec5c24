"""A section from a table of offsets, as people write them."""
