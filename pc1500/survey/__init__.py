"""The steps from a table of stations to a map."""
