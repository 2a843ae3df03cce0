"""How a built vehicle differs from its file. Each flaw changes the true world, and the flight software is told of none."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

import noise
from files import BadInput
from vectors import UP, Vector, any_direction, any_direction_across, plus, times, turned
from world import STANDARD_GRAVITY_MPS2, Mode, World

# The chosen flaws, each with its scale. With no scale it has its listed size, and a range is drawn by the seed.
Choice = dict[str, float | None]


@dataclass(frozen=True)
class Draw:
    dice: random.Random
    given_scale: float | None

    @property
    def scale(self) -> float:
        return self.given_scale or 1.0

    def between(self, low: float, high: float) -> float:
        """A scale multiplies the top of the range."""
        drawn = self.dice.uniform(low, high)
        return drawn if self.given_scale is None else high * self.given_scale

    def either_way(self, size: float) -> float:
        return self.dice.choice((-1, 1)) * size * self.scale


def slow_thrust(world: World, draw: Draw) -> None:
    for thruster in world.engines.thrusters:
        thruster.lag_s = max(thruster.lag_s, draw.between(0.020, 0.045))


def slow_valves(world: World, draw: Draw) -> None:
    for valve in [world.engines.isolation, *(thruster.valve for thruster in world.engines.thrusters)]:
        valve.open_delay_s *= max(1, 2 * draw.scale)
        valve.close_delay_s *= max(1, 2 * draw.scale)


def cold_catalyst(world: World, draw: Draw) -> None:
    for thruster in world.engines.thrusters:
        thruster.cold_share, thruster.warming_s = 0.5**draw.scale, draw.between(2.5, 5)


def weak_pulses(world: World, draw: Draw) -> None:
    world.engines.early_thrust = 1 - 0.25 * draw.scale


def wasteful_pulses(world: World, draw: Draw) -> None:
    world.engines.early_flow = 1 + 0.33 * draw.scale


def rough_burning(world: World, draw: Draw) -> None:
    world.engines.roughness = 0.04 * draw.scale


def shared_feed(world: World, draw: Draw) -> None:
    world.engines.feed_loss = 0.10 * draw.scale


def ringing(world: World, draw: Draw) -> None:
    bands_hz = [(80, 135), (135, 190), (190, 245), (245, 300)]

    def shapes(rms: float) -> list[Vector]:
        """Shares the RMS out among the modes at random, so that every axis has all of it."""
        axes = [[draw.dice.gauss(0, 1) for _ in bands_hz] for _ in "xyz"]
        x, y, z = ([rms * share / math.hypot(*shares) for share in shares] for shares in axes)
        return list(zip(x, y, z))

    forces_mps2, rates_radps = shapes(draw.between(1, 2) * STANDARD_GRAVITY_MPS2), shapes(math.radians(draw.between(1, 3.5)))
    world.modes = [Mode(draw.dice.uniform(*band), 0.02, force, rate) for band, force, rate in zip(bands_hz, forces_mps2, rates_radps)]


def imu_filter(world: World, draw: Draw) -> None:
    world.imu.delay_s += 0.0035 * draw.scale


def imu_mounting(world: World, draw: Draw) -> None:
    imu, askew_about = world.imu, any_direction(draw.dice)
    imu.position_m = plus(imu.position_m, any_direction(draw.dice), 0.07 * draw.scale)
    imu.axes = [turned(axis, askew_about, math.radians(0.75) * draw.scale) for axis in imu.axes]
    x, y, z = (times(any_direction(draw.dice), math.radians(0.1) * draw.scale / STANDARD_GRAVITY_MPS2) for _ in "xyz")
    imu.gyro_radps_per_mps2 = (x, y, z)


def altimeter_mounting(world: World, draw: Draw) -> None:
    altimeter = world.altimeter
    x, y, z = times(any_direction(draw.dice), 0.10 * draw.scale)
    would_scrape = altimeter.position_m[2] + z < 0.75 * world.body.foot_z_m
    altimeter.position_m = plus(altimeter.position_m, (x, y, abs(z) if would_scrape else z))
    altimeter.direction = turned(altimeter.direction, any_direction_across(altimeter.direction, draw.dice), math.radians(2) * draw.scale)


def late_altimeter(world: World, draw: Draw) -> None:
    world.altimeter.delay_s += draw.between(0.035, 0.070)


def dust(world: World, draw: Draw) -> None:
    world.altimeter.dust_height_m, world.altimeter.dust_noise_m = 4 * draw.scale, 0.15 * draw.scale


def mass_properties(world: World, draw: Draw) -> None:
    body, main = world.body, world.engines.main
    body.centre_m = plus(body.centre_m, any_direction_across(UP, draw.dice), 0.002 * draw.scale)
    body.centre_sink_m = 0.015 * draw.scale
    x, y, z = body.inertia_kgm2
    xy, xz, yz = (draw.either_way(0.05 * math.sqrt(pair)) for pair in (x * y, x * z, y * z))
    body.products_kgm2 = (xy, xz, yz)
    main.direction = turned(main.direction, any_direction_across(main.direction, draw.dice), math.radians(0.5) * draw.scale)


def ground_cushion(world: World, draw: Draw) -> None:
    world.engines.cushion_gain = 0.10 * draw.scale


def slope(world: World, draw: Draw) -> None:
    """In place of any dispersed slope, not on top of it."""
    world.site.pad_normal = turned(UP, any_direction_across(UP, draw.dice), math.radians(7.5) * draw.scale)


def bouncing_legs(world: World, draw: Draw) -> None:
    world.body.legs_hz, world.body.legs_damping = 24 * draw.scale, min(1, 0.25 / draw.scale)


def sinking_legs(world: World, draw: Draw) -> None:
    world.body.legs_hz = 4 / draw.scale


def knock(world: World, draw: Draw) -> None:
    world.knock_ns = times(any_direction_across(UP, draw.dice), 1.5 * draw.scale)


def heading(world: World, draw: Draw) -> None:
    world.site.heading_rad += draw.either_way(math.radians(2))


@dataclass(frozen=True)
class Flaw:
    apply: Callable[[World, Draw], None]
    largest_scale: float = 16  # past which it means nothing, such as a loss of more than all the thrust
    instead_of: str | None = None


FLAWS = {
    "slow-thrust": Flaw(slow_thrust),
    "slow-valves": Flaw(slow_valves),
    "cold-catalyst": Flaw(cold_catalyst),
    "weak-pulses": Flaw(weak_pulses, largest_scale=4),
    "wasteful-pulses": Flaw(wasteful_pulses, instead_of="weak-pulses"),
    "rough-burning": Flaw(rough_burning),
    "shared-feed": Flaw(shared_feed, largest_scale=8),
    "ringing": Flaw(ringing),
    "imu-filter": Flaw(imu_filter),
    "imu-mounting": Flaw(imu_mounting),
    "altimeter-mounting": Flaw(altimeter_mounting),
    "late-altimeter": Flaw(late_altimeter),
    "dust": Flaw(dust),
    "mass-properties": Flaw(mass_properties, largest_scale=6),
    "ground-cushion": Flaw(ground_cushion),
    "slope": Flaw(slope, largest_scale=4),
    "bouncing-legs": Flaw(bouncing_legs, largest_scale=4),
    "sinking-legs": Flaw(sinking_legs, largest_scale=4, instead_of="bouncing-legs"),
    "knock": Flaw(knock),
    "heading": Flaw(heading),
}
SMALLEST_SCALE = 0.25


def choose(text: str) -> Choice:
    """Reads `none`, or a list such as `all,sinking-legs,dust=2`, in which a later entry overrules an earlier."""
    choice: Choice = {}
    for entry in [] if text == "none" else text.split(","):
        word, has_scale, scale = entry.strip().partition("=")
        if word != "all" and word not in FLAWS:
            raise BadInput(f"no flaw is named `{word}`; give none, all, or any of {', '.join(FLAWS)}")
        for name in [name for name, flaw in FLAWS.items() if not flaw.instead_of] if word == "all" else [word]:
            choice = {kept: size for kept, size in choice.items() if kept != FLAWS[name].instead_of and FLAWS[kept].instead_of != name}
            choice[name] = _scale(name, scale) if has_scale else None
    return choice


def _scale(name: str, text: str) -> float:
    try:
        if SMALLEST_SCALE <= float(text) <= FLAWS[name].largest_scale:
            return float(text)
    except ValueError:
        pass
    raise BadInput(f"the scale of {name} is `{text}`; give a number from {SMALLEST_SCALE} to {FLAWS[name].largest_scale}")


def build_in(world: World, choice: Choice, seed: int) -> None:
    for name, scale in choice.items():
        FLAWS[name].apply(world, Draw(noise.dice(seed, name), scale))
