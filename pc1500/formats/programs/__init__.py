"""Programs as files: listings, token images and cassette recordings."""
