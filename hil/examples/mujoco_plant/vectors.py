"""Vectors as tuples of floats. At this size they are several times quicker than NumPy's."""

import math
import random

Vector = tuple[float, float, float]

ZERO: Vector = (0.0, 0.0, 0.0)
UP: Vector = (0.0, 0.0, 1.0)


def plus(a: Vector, b: Vector, scale: float = 1.0) -> Vector:
    return (a[0] + b[0] * scale, a[1] + b[1] * scale, a[2] + b[2] * scale)


def times(a: Vector, scale: float) -> Vector:
    return (a[0] * scale, a[1] * scale, a[2] * scale)


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def unit(a: Vector) -> Vector:
    return times(a, 1 / math.hypot(*a))


def turned(a: Vector, axis: Vector, angle_rad: float) -> Vector:
    """Rodrigues' formula, about an axis of length 1."""
    twist = cross(axis, a)
    return plus(plus(a, twist, math.sin(angle_rad)), cross(axis, twist), 1 - math.cos(angle_rad))


def any_direction(dice: random.Random) -> Vector:
    return unit((dice.gauss(0, 1), dice.gauss(0, 1), dice.gauss(0, 1)))


def any_direction_across(a: Vector, dice: random.Random) -> Vector:
    return unit(cross(a, any_direction(dice)))


def words(*numbers: float) -> str:
    """As MuJoCo's XML wants a list."""
    return " ".join(repr(float(number)) for number in numbers)
