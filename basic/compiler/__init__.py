"""From the tree of a statement to the code that carries it out on the state."""
