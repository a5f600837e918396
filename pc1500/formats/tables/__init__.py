"""Tables and grids as files: delimited text, workbooks, ESRI grids and GeoTIFF."""
