"""Bytes to data and back: listings, images, cassettes, tables and grids."""
