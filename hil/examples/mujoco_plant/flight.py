"""One flight of the plant. This joins the parts, in the order in which a millisecond passes through them."""

import math
from dataclasses import asdict
from typing import Any

import link
import noise
from airframe import Airframe
from judge import Judge
from propulsion import Propulsion
from sensors import AltimeterSensor, ImuSensor
from structure import Structure
from world import STANDARD_GRAVITY_MPS2, STEP_S, World

HEIGHT_STEPS = 10
WEIGHING_KG_PER_KG = 0.0005  # the airframe is weighed again each time that this much of the wet mass has burnt
KNOCK_STEPS, KNOCK_LEAD_S = 10, 3
GAUGE_NOISE_BAR = 0.02
BUS_CURRENT_A = 2.5
LONGEST_FALL_STEPS = 300_000


class Flight:
    def __init__(self, world: World, seed: int, has_operator: bool = False) -> None:
        self._world = world
        self._airframe = Airframe(world)
        self._propulsion = Propulsion(world.engines, seed)
        self._structure = Structure(world.modes)
        self._imu = ImuSensor(world.imu, self._structure, self._airframe, seed)
        self._altimeter = AltimeterSensor(world.altimeter, self._airframe, seed)
        self._gauge_noise = noise.white(seed, "gauge")
        self._judge = Judge(world, self._airframe, has_operator)
        self._step = 0
        self._knock_steps = range(0)
        self._feet_height_m = self._weighed_at_kg = 0.0

    @property
    def valve_names(self) -> list[str]:
        return self._propulsion.valve_names

    def step(self, frame: link.Frame) -> tuple[float, ...] | link.End:
        judge, propulsion = self._judge, self._propulsion
        if judge.outcome:
            return link.End(judge.outcome == "landed", f"{judge.outcome}: {judge.reason}")
        if frame.command == link.ARM and not self._knock_steps:
            self._plan_knock()
        judge.hear(self._step, frame)
        self._move(frame.valves)
        return (
            *self._imu.sample(self._step, propulsion.jolt),
            self._altimeter.sample(self._step, self._feet_height_m, propulsion.is_main_burning),
            propulsion.tank_bar + GAUGE_NOISE_BAR * self._gauge_noise(),
            self._world.bus_v,
            BUS_CURRENT_A,
        )

    def finish(self) -> dict[str, Any]:
        """If the flight computer left before the verdict, the vehicle goes on with its valves shut until there is one."""
        judge, structure = self._judge, self._structure
        judge.give_up("The flight computer left.")
        last_step = self._step + LONGEST_FALL_STEPS
        while not judge.outcome and self._step < last_step:
            self._move(valves=0)
        judge.crash("The vehicle never came to rest.")
        samples = 3 * max(1, judge.air_steps)
        return {
            "outcome": judge.outcome,
            "reason": judge.reason,
            "conditions": judge.conditions,
            "launch_s": None if judge.launch_step is None else round(judge.launch_step * STEP_S, 3),
            "time_in_air_s": round(judge.air_steps * STEP_S, 3),
            "propellant_used_kg": self._propulsion.used_kg,
            "touchdown": asdict(judge.touchdown) if judge.touchdown else None,
            "ringing_rms_g": math.sqrt(structure.force_squares / samples) / STANDARD_GRAVITY_MPS2,
            "ringing_rms_dps": math.degrees(math.sqrt(structure.rate_squares / samples)),
        }

    def _plan_knock(self) -> None:
        """It comes before the launch, and so can only be timed by when `lunafsw run --launch` means to launch."""
        launch_s = math.ceil(self._world.align_s) + 0.5
        first = self._step + max(0, round((launch_s - KNOCK_LEAD_S) / STEP_S))
        self._knock_steps = range(first, first + KNOCK_STEPS)

    def _move(self, valves: int) -> None:
        airframe, propulsion = self._airframe, self._propulsion
        knock_n = math.hypot(*self._world.knock_ns) / (KNOCK_STEPS * STEP_S) if self._step in self._knock_steps else 0.0
        airframe.step(propulsion.step(self._step, valves, self._feet_height_m), knock_n)
        self._step += 1
        if self._step % HEIGHT_STEPS == 0:
            self._feet_height_m = airframe.feet_height_m()
        if propulsion.used_kg - self._weighed_at_kg > WEIGHING_KG_PER_KG * self._world.body.wet_mass_kg:
            self._weighed_at_kg = propulsion.used_kg
            airframe.weigh(propulsion.used_kg)
        self._judge.watch(self._feet_height_m, propulsion.is_dry)
