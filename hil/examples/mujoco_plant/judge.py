"""Says how the flight ended. Only the plant's truth can show a crash; only the flight software knows if it gave up."""

import math
from dataclasses import dataclass

import link
import names
from airframe import Airframe
from vectors import ZERO
from world import STEP_S, World

STANDING_STEPS = 2000
BOUNCE_STEPS = 1500  # a contact sooner than this after the last is part of the same landing
LIFT_OFF_M = 0.02
STANDING_MPS = 0.05
TIPPED_DEG = 60


@dataclass(frozen=True)
class Touchdown:
    vertical_mps: float
    horizontal_mps: float
    tilt_deg: float
    miss_m: float


class Judge:
    def __init__(self, world: World, airframe: Airframe, has_operator: bool) -> None:
        self.outcome: str | None = None
        self.reason = ""
        self.touchdown: Touchdown | None = None
        self.conditions: dict[str, float] = {}  # when each was first raised, in seconds from the launch; 0 on the pad
        self.launch_step: int | None = None
        self.air_steps = 0
        self._world, self._airframe = world, airframe
        self._claim: tuple[str, str] | None = None
        self._velocity_mps = ZERO
        self._has_risen = False
        self._steps_off_ground = self._steps_on_ground = self._steps_standing = 0

        # An operator may wait as long as they like. Without one, this allows for an alignment that is restarted several times.
        self._patience_s = math.inf if has_operator else 5 * world.align_s + world.longest_dwell_s + 60

    def hear(self, step: int, frame: link.Frame) -> None:
        """Takes the flight software's word on when it launched, and on whether it flew every waypoint."""
        if self.launch_step is None and frame.mode == link.FLYING:
            self.launch_step = step
        for event in frame.events:
            if event.kind == link.CONDITION_RAISED:
                self.conditions.setdefault(names.condition(event.subject), round((step - (self.launch_step or step)) * STEP_S, 3))
            elif event.kind == link.MISSION_COMPLETE:
                self._claim = ("landed", "Every waypoint was flown.")
            elif event.kind == link.MISSION_ABORTED:
                self.give_up("The flight software gave the mission up.")
            elif event.kind == link.ARMING_CHECK_FAILED:
                self.give_up(f"The arming check {names.arming_check(event.subject)} failed.")
        if frame.mode == link.SAFE and self.launch_step is not None:
            self.give_up("The vehicle was made safe.")

    def give_up(self, reason: str) -> None:
        """After a launch, the verdict still waits until the vehicle stands, or has crashed."""
        self._claim = self._claim or ("refused" if self.launch_step is None else "aborted", reason)

    def crash(self, reason: str) -> None:
        if not self.outcome:
            self.outcome, self.reason = "crashed", reason

    def watch(self, feet_height_m: float, is_dry: bool) -> None:
        airframe = self._airframe
        self._steps_on_ground = self._steps_on_ground + 1 if feet_height_m < LIFT_OFF_M else 0
        if self._steps_on_ground * STEP_S > self._patience_s:
            self.give_up(f"The vehicle stayed on the ground for {self._patience_s:g} s.")
        if self.launch_step is None:
            if self._claim:
                self.outcome, self.reason = self._claim
            return
        if not airframe.is_touching:
            self._velocity_mps = airframe.velocity_mps
            self._has_risen |= feet_height_m > LIFT_OFF_M
            self._steps_off_ground, self._steps_standing = self._steps_off_ground + 1, 0
            self.air_steps += 1
            if is_dry and self._steps_off_ground > BOUNCE_STEPS:
                self.crash("The tank ran dry in the air.")
            return

        if airframe.has_hit_rock():
            self.crash("The vehicle hit rock.")
        if self._steps_off_ground and self._has_risen:
            self._judge_contact()
        if airframe.tilt_deg > TIPPED_DEG:
            self.crash("The vehicle tipped over.")
        self._steps_off_ground = 0
        self._steps_standing = self._steps_standing + 1 if math.hypot(*airframe.velocity_mps) < STANDING_MPS else 0
        if self._claim and self._steps_standing >= STANDING_STEPS and not self.outcome:
            self.outcome, self.reason = self._claim

    def _judge_contact(self) -> None:
        """The limits hold for every contact, and the first of the last landing is the one reported."""
        (east_mps, north_mps, up_mps), limits = self._velocity_mps, self._world.limits
        miss_m = math.dist(self._airframe.position_m[:2], self._world.last_waypoint_m[:2])
        contact = Touchdown(-up_mps, math.hypot(east_mps, north_mps), self._airframe.tilt_deg, miss_m)
        if not self.touchdown or self._steps_off_ground > BOUNCE_STEPS:
            self.touchdown = contact
        for what, value, limit in (
            ("m/s downward", contact.vertical_mps, limits.vertical_mps),
            ("m/s sideways", contact.horizontal_mps, limits.horizontal_mps),
            ("degrees of tilt", contact.tilt_deg, limits.tilt_deg),
        ):
            if value > limit:
                self.crash(f"The feet met the ground at {value:.2f} {what}, past the limit of {limit:g}.")
