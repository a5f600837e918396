"""Survey data as files: field books, station tables and elevation models."""
