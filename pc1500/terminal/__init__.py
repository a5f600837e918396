"""The machine on a terminal: `pc1500` with no command."""
