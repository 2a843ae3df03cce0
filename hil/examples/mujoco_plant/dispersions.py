"""Draws one vehicle from the file's [dispersions]: normal, and cut off at three sigma."""

import math

import noise
from vectors import Vector, cross, plus, unit
from world import STANDARD_GRAVITY_MPS2, World

DEGREE = math.radians(1)


def disperse(world: World, seed: int) -> None:
    dice = noise.dice(seed, "dispersions")

    def error(key: str, unit_si: float) -> float:
        while abs(sigmas := dice.gauss(0, 1)) > 3:
            pass
        return sigmas * world.dispersions.get(key, 0) * unit_si

    def errors(key: str, unit_si: float) -> Vector:
        return (error(key, unit_si), error(key, unit_si), error(key, unit_si))

    def factors(key: str) -> Vector:
        return plus((1, 1, 1), errors(key, 0.01))

    def leant(direction: Vector, key: str) -> Vector:
        return unit(plus(direction, cross(errors(key, DEGREE), direction)))

    body, engines, imu, site = world.body, world.engines, world.imu, world.site
    body.wet_mass_kg += (body.wet_mass_kg - engines.propellant_kg) * error("wet_mass_percent", 0.01)
    x, y, z = (moment * factor for moment, factor in zip(body.inertia_kgm2, factors("inertia_percent")))
    body.inertia_kgm2 = (x, y, z)
    body.centre_m = errors("centre_of_mass_mm", 0.001)

    isp_factor = 1 + error("isp_percent", 0.01)
    for thruster in engines.thrusters:
        thruster.isp_s *= isp_factor
        thruster.thrust_n *= 1 + error("main_thrust_percent" if thruster is engines.main else "acs_thrust_percent", 0.01)
        thruster.direction = leant(thruster.direction, "thrust_misalignment_deg")
        thruster.valve.open_delay_s += error("valve_delay_ms", 0.001)
        thruster.valve.close_delay_s += error("valve_delay_ms", 0.001)

    imu.gyro_bias_radps = errors("gyro_bias_dps", DEGREE)
    imu.accel_bias_mps2 = errors("accel_bias_mg", STANDARD_GRAVITY_MPS2 / 1000)
    imu.gyro_scale, imu.accel_scale = factors("gyro_scale_percent"), factors("accel_scale_percent")

    site.pad_normal = leant(site.pad_normal, "pad_slope_deg")
    site.heading_rad += error("heading_sigma_deg", DEGREE)
