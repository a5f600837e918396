"""From typed text to the bytes that the machine stores, and from those to a statement's tree."""
