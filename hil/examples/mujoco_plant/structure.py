"""The structure's ringing, as the IMU feels it. Each valve edge is a step of load on each mode."""

import cmath
import math

from vectors import ZERO, Vector, times
from world import STEP_S, Mode

# The jolts are scaled by the recent sum of their squares in a second, so that the ringing has its stated RMS however the vehicle pulses.
FIRST_JOLTS_PER_S, LEAST_JOLTS_PER_S = 20.0, 3.0
JOLTS_MEMORY_S = 20.0


class Oscillator:
    """A damped mode as a phasor, which is exact at any frequency. Its imaginary part is the mode's velocity."""

    def __init__(self, mode: Mode) -> None:
        radps = math.tau * mode.frequency_hz
        self.phasor = 0j
        self.turn = cmath.exp(complex(-mode.damping, math.sqrt(1 - mode.damping**2)) * radps * STEP_S)
        usual_rms = math.sqrt(STEP_S / (2 * (1 - abs(self.turn) ** 2)))
        self.shape = (
            *times(mode.force_mps2, 1 / (usual_rms * abs(self.turn - 1))),
            *times(mode.rate_radps, 1 / (usual_rms * abs(self.turn + 1))),
        )


class Structure:
    def __init__(self, modes: list[Mode]) -> None:
        self._oscillators = [Oscillator(mode) for mode in modes]
        self._is_still = True
        self._jolts_per_s = FIRST_JOLTS_PER_S
        self._bend_rad = ZERO
        self.force_squares = self.rate_squares = 0.0  # summed over the steps and the three axes

    def shake(self, jolt: float, force_mps2: Vector, rate_radps: Vector) -> tuple[Vector, Vector]:
        """Adds one step's ringing to the rigid body's motion."""
        if jolt and self._oscillators:
            self._is_still = False
        if self._is_still:
            return force_mps2, rate_radps

        self._jolts_per_s += (jolt * jolt - self._jolts_per_s * STEP_S) / JOLTS_MEMORY_S
        jolt /= math.sqrt(max(self._jolts_per_s, LEAST_JOLTS_PER_S))

        # The force is the change of a mode's velocity and the rate is its mean, so that neither integrates to a drift.
        fx = fy = fz = wx = wy = wz = 0.0
        for oscillator in self._oscillators:
            before = oscillator.phasor
            after = oscillator.phasor = (before + jolt) * oscillator.turn
            change, total = after.imag - before.imag, after.imag + before.imag
            ax, ay, az, bx, by, bz = oscillator.shape
            fx, fy, fz = fx + ax * change, fy + ay * change, fz + az * change
            wx, wy, wz = wx + bx * total, wy + by * total, wz + bz * total
        self.force_squares += fx * fx + fy * fy + fz * fz
        self.rate_squares += wx * wx + wy * wy + wz * wz

        # The chip turns as its gyros say, and feels the force in its turned axes. Without this it would scull.
        x, y, z = self._bend_rad
        self._bend_rad = (x + wx * STEP_S, y + wy * STEP_S, z + wz * STEP_S)
        x, y, z = x + wx * STEP_S / 2, y + wy * STEP_S / 2, z + wz * STEP_S / 2
        fx, fy, fz = fx + force_mps2[0], fy + force_mps2[1], fz + force_mps2[2]
        return (
            (fx - y * fz + z * fy, fy - z * fx + x * fz, fz - x * fy + y * fx),
            (wx + rate_radps[0], wy + rate_radps[1], wz + rate_radps[2]),
        )
