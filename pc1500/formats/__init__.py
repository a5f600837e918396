"""The files that people have: listings, images, cassettes, field books and tables."""
