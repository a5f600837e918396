"""From the tree of a statement to the Python that carries it out on the state."""
