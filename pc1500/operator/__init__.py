"""The one loop that works a machine: keys go in and events come out."""
