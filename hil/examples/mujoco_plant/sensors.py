"""What the IMU and the altimeter make of the truth. lunafsw adds the chips' ranges and steps."""

import math
from collections import deque

import noise
from airframe import Airframe
from structure import Structure
from vectors import Vector, dot, plus, times
from world import STEP_S, Altimeter, Imu

RANGE_STEPS = 10
DRIFT_STEPS = 100  # the drift takes minutes, so it need not move in every step


class ImuSensor:
    def __init__(self, imu: Imu, structure: Structure, airframe: Airframe, seed: int) -> None:
        self._imu, self._structure, self._airframe, self._white = imu, structure, airframe, noise.white(seed, "imu")
        whole_steps, self._part_step = divmod(round(imu.delay_s / STEP_S, 6), 1)
        length = int(whole_steps) + 2
        self._history = deque([(airframe.force_mps2, airframe.rate_radps)] * length, maxlen=length)
        self._accel_sigma_mps2 = imu.accel_noise_mps2_rthz / math.sqrt(STEP_S)
        self._gyro_sigma_radps = imu.gyro_noise_radps_rthz / math.sqrt(STEP_S)
        self._drift_memory = math.exp(-DRIFT_STEPS * STEP_S / imu.gyro_drift_s)
        self._drift_radps = times(self._white_vector(), imu.gyro_drift_radps)
        self._bias_radps = plus(imu.gyro_bias_radps, self._drift_radps)

    def sample(self, step: int, jolt: float) -> tuple[float, ...]:
        """The specific force, and then the rate."""
        imu, white = self._imu, self._white
        if step % DRIFT_STEPS == 0:
            fresh_radps = imu.gyro_drift_radps * math.sqrt(1 - self._drift_memory**2)
            self._drift_radps = plus(times(self._drift_radps, self._drift_memory), self._white_vector(), fresh_radps)
            self._bias_radps = plus(imu.gyro_bias_radps, self._drift_radps)

        # The ringing is added after the delay, since its size is that of the samples: no filter thins it.
        force, rate = self._structure.shake(jolt, *self._delayed())
        accel_scale, accel_bias, accel_sigma = imu.accel_scale, imu.accel_bias_mps2, self._accel_sigma_mps2
        gyro_scale, gyro_bias, gyro_sigma, per_force = imu.gyro_scale, self._bias_radps, self._gyro_sigma_radps, imu.gyro_radps_per_mps2
        return (
            force[0] * accel_scale[0] + accel_bias[0] + accel_sigma * white(),
            force[1] * accel_scale[1] + accel_bias[1] + accel_sigma * white(),
            force[2] * accel_scale[2] + accel_bias[2] + accel_sigma * white(),
            rate[0] * gyro_scale[0] + gyro_bias[0] + gyro_sigma * white() + dot(per_force[0], force),
            rate[1] * gyro_scale[1] + gyro_bias[1] + gyro_sigma * white() + dot(per_force[1], force),
            rate[2] * gyro_scale[2] + gyro_bias[2] + gyro_sigma * white() + dot(per_force[2], force),
        )

    def _delayed(self) -> tuple[Vector, Vector]:
        self._history.append((self._airframe.force_mps2, self._airframe.rate_radps))
        if not (part := self._part_step):
            return self._history[1]
        (older_force, older_rate), (force, rate) = self._history[0], self._history[1]
        return plus(times(force, 1 - part), older_force, part), plus(times(rate, 1 - part), older_rate, part)

    def _white_vector(self) -> Vector:
        return (self._white(), self._white(), self._white())


class AltimeterSensor:
    def __init__(self, altimeter: Altimeter, airframe: Airframe, seed: int) -> None:
        self._altimeter, self._airframe, self._dice = altimeter, airframe, noise.dice(seed, "altimeter")
        self._delay_steps = round(altimeter.delay_s / STEP_S)
        self._on_the_way_m = deque(self._measure(is_dusty=False) for _ in range(self._delay_steps // RANGE_STEPS))

    def sample(self, step: int, feet_height_m: float, is_main_burning: bool) -> float:
        """A range in every tenth step, counted from 1, and NaN between."""
        if (step + self._delay_steps) % RANGE_STEPS == 0:
            self._on_the_way_m.append(self._measure(is_main_burning and max(0, feet_height_m) < self._altimeter.dust_height_m))
        return self._on_the_way_m.popleft() if step % RANGE_STEPS == 0 else math.nan

    def _measure(self, is_dusty: bool) -> float:
        altimeter, dice = self._altimeter, self._dice
        range_m = self._airframe.altimeter_range_m()
        if range_m > altimeter.max_range_m:
            return math.inf
        range_m = dice.gauss(range_m, altimeter.noise_m * max(1, range_m / 10))
        if is_dusty:
            range_m = dice.choice([range_m * dice.uniform(0.3, 1), dice.gauss(range_m, altimeter.dust_noise_m), math.inf])
        return max(0.0, range_m)
