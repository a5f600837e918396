"""Where the stations of a table are: their coordinate system, their positions and their heights."""
