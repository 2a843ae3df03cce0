"""From valve commands to thrust and to propellant used."""

import math
from collections import deque
from collections.abc import Callable

import noise
from world import STANDARD_GRAVITY_MPS2, STEP_S, Engines, Thruster, Valve

EARLY_STEPS = 20  # the start of a pulse, which may be weak or wasteful
ROUGHNESS_MEMORY = math.exp(-math.tau * 80 * STEP_S)  # noise that is 80 Hz wide
ROUGHNESS_FRESH = math.sqrt(1 - ROUGHNESS_MEMORY**2)
CUSHION_HEIGHT_M = 0.5
OUT = 1e-4  # of full flow: a tail-off is over


class Solenoid:
    def __init__(self, valve: Valve) -> None:
        self.is_open = False
        self.moves: deque[tuple[int, bool]] = deque()
        self._delay_steps = {True: max(0, round(valve.open_delay_s / STEP_S)), False: max(0, round(valve.close_delay_s / STEP_S))}

    def command(self, step: int, is_open: bool) -> None:
        """A move that would overtake an earlier one cancels it."""
        due = step + self._delay_steps[is_open]
        while self.moves and self.moves[-1][0] >= due:
            self.moves.pop()
        self.moves.append((due, is_open))

    def move(self, step: int) -> int:
        """Gives 1 if it opens in this step, -1 if it shuts, and otherwise 0."""
        was_open = self.is_open
        if self.moves[0][0] <= step:
            self.is_open = self.moves.popleft()[1]
        return self.is_open - was_open


class Chamber:
    """One thruster's flow and thrust, as shares of their full values."""

    def __init__(self, thruster: Thruster, engines: Engines, white: Callable[[], float]) -> None:
        self.level = self.flow = self.thrust = 0.0
        self._thruster, self._engines, self._white = thruster, engines, white
        self._follows = 1 - math.exp(-STEP_S / thruster.lag_s) if thruster.lag_s else 1.0
        self._first_step: int | None = None
        self._fed_steps = 0
        self._roughness = 0.0

    def burn(self, step: int, is_fed: bool) -> None:
        thruster, engines = self._thruster, self._engines
        self._fed_steps = self._fed_steps + 1 if is_fed else 0
        self.level += (is_fed - self.level) * self._follows
        if not is_fed and self.level < OUT:
            self.level = 0.0
        flow = thrust = self.level
        if 0 < self._fed_steps <= EARLY_STEPS:
            flow, thrust = flow * engines.early_flow, thrust * engines.early_thrust

        # A cold catalyst passes the full flow, and leaves part of it undecomposed.
        if self._first_step is None:
            self._first_step = step
        if (age_s := (step - self._first_step) * STEP_S) < thruster.warming_s:
            thrust *= thruster.cold_share + (1 - thruster.cold_share) * age_s / thruster.warming_s

        if engines.roughness:
            self._roughness = ROUGHNESS_MEMORY * self._roughness + ROUGHNESS_FRESH * self._white()
            thrust *= max(0.0, 1 + engines.roughness * self._roughness)
        self.flow, self.thrust = flow, thrust


class Propulsion:
    def __init__(self, engines: Engines, seed: int) -> None:
        thrusters = engines.thrusters
        self.valve_names = [thruster.name for thruster in thrusters] + ["isolation"]
        self.used_kg = 0.0
        self.tank_bar = engines.tank_bar
        self.jolt = 0.0  # of this step's valve edges: 1 is the main valve's opening, and -1 its shutting
        self._engines, self._commanded = engines, 0
        self._main = thrusters.index(engines.main)
        self._solenoids = [Solenoid(thruster.valve) for thruster in thrusters] + [Solenoid(engines.isolation)]
        self._chambers = [Chamber(thruster, engines, noise.white(seed, f"burning/{thruster.name}")) for thruster in thrusters]
        self._lines = list(zip(range(len(thrusters)), thrusters, self._solenoids, self._chambers))

        # An edge's energy goes with the flow that the valve switches.
        self._jolts = [math.sqrt(thruster.thrust_n / engines.main.thrust_n) for thruster in thrusters] + [1.0]

    @property
    def is_main_burning(self) -> bool:
        return self._chambers[self._main].level > 0.1

    @property
    def is_dry(self) -> bool:
        return self.used_kg >= self._engines.propellant_kg

    def step(self, step: int, valves: int, feet_height_m: float) -> list[float]:
        """Gives each thruster's mean thrust over the step, in newtons."""
        self._move_valves(step, valves)
        engines, has_propellant = self._engines, not self.is_dry
        pressure = self.tank_bar / engines.tank_bar
        jets_pressure = pressure * (1 - engines.feed_loss * self._chambers[self._main].level)
        thrusts_n, flow_nps = [0.0] * len(self._lines), 0.0
        for i, thruster, solenoid, chamber in self._lines:
            if solenoid.is_open or chamber.level:
                is_main = i == self._main
                is_fed = solenoid.is_open and has_propellant and (not is_main or self._solenoids[-1].is_open)
                if is_fed or chamber.level:
                    chamber.burn(step, is_fed)
                    full_n = thruster.thrust_n * (pressure if is_main else jets_pressure)
                    thrusts_n[i], flow_nps = full_n * chamber.thrust, flow_nps + full_n * chamber.flow / thruster.isp_s
        if feet_height_m < CUSHION_HEIGHT_M:
            thrusts_n[self._main] *= 1 + engines.cushion_gain

        self.used_kg = min(engines.propellant_kg, self.used_kg + flow_nps / STANDARD_GRAVITY_MPS2 * STEP_S)
        if tank := engines.blowdown:
            self.tank_bar = engines.tank_bar * (tank.gas_l / (tank.gas_l + self.used_kg / tank.density_kgpl)) ** tank.exponent
        return thrusts_n

    def _move_valves(self, step: int, valves: int) -> None:
        if changed := valves ^ self._commanded:
            self._commanded = valves
            for bit, solenoid in enumerate(self._solenoids):
                if changed >> bit & 1:
                    solenoid.command(step, bool(valves >> bit & 1))
        self.jolt = 0.0
        for solenoid, jolt in zip(self._solenoids, self._jolts):
            if solenoid.moves:
                self.jolt += jolt * solenoid.move(step)
