"""Seeded randomness. Each user has a stream of its own name, so that adding a flaw changes no other draw."""

import random
from collections.abc import Callable, Iterator
from itertools import chain

import numpy


def dice(seed: int, name: str) -> random.Random:
    return random.Random(f"{seed}/{name}")


def white(seed: int, name: str) -> Callable[[], float]:
    """Each call of the result gives a normal number of sigma 1. They are drawn in blocks, which is ten times quicker."""
    generator = numpy.random.default_rng(dice(seed, name).getrandbits(64))

    def blocks() -> Iterator[list[float]]:
        while True:
            yield generator.standard_normal(4096).tolist()

    return chain.from_iterable(blocks()).__next__
