"""The vehicle and the site as they truly are, in SI units. A default is the ideal value of something that no file states."""

from dataclasses import dataclass, field

from vectors import UP, ZERO, Vector

STEP_S = 0.001
STANDARD_GRAVITY_MPS2 = 9.80665


@dataclass
class Valve:
    open_delay_s: float
    close_delay_s: float


@dataclass
class Thruster:
    name: str
    thrust_n: float
    position_m: Vector
    direction: Vector
    valve: Valve
    lag_s: float
    isp_s: float
    cold_share: float = 1.0  # of its thrust, when it first fires
    warming_s: float = 0.0  # from then until it has all


@dataclass
class Blowdown:
    gas_l: float
    exponent: float
    density_kgpl: float


@dataclass
class Engines:
    thrusters: list[Thruster]
    isolation: Valve
    propellant_kg: float
    tank_bar: float
    blowdown: Blowdown | None
    early_thrust: float = 1.0  # factors, at the start of each pulse
    early_flow: float = 1.0
    roughness: float = 0.0  # RMS, as a share of the thrust
    feed_loss: float = 0.0  # of a jet's thrust, while the main engine flows
    cushion_gain: float = 0.0  # of the main thrust, near the ground

    @property
    def main(self) -> Thruster:
        return next(thruster for thruster in self.thrusters if thruster.name == "main")


@dataclass
class Slosh:
    share: float  # of the propellant left
    frequency_hz: float
    damping: float  # of critical
    z_m: float


@dataclass
class Body:
    wet_mass_kg: float
    inertia_kgm2: Vector
    slosh: Slosh | None
    foot_z_m: float
    span_m: float
    products_kgm2: Vector = ZERO  # xy, xz, yz
    centre_m: Vector = ZERO
    centre_sink_m: float = 0.0  # from a full tank to an empty one
    legs_hz: float = 10.0  # of the wet vehicle on all four; these two spread a blow over some 50 ms
    legs_damping: float = 1.0


@dataclass
class Mode:
    """A way in which the structure rings. Its shapes are what it adds to the IMU's samples, as an RMS over a sortie."""

    frequency_hz: float
    damping: float
    force_mps2: Vector
    rate_radps: Vector


@dataclass
class Imu:
    position_m: Vector
    axes: list[Vector]  # the chip's x, y and z, in body axes
    delay_s: float
    accel_noise_mps2_rthz: float
    gyro_noise_radps_rthz: float
    gyro_drift_radps: float
    gyro_drift_s: float
    accel_bias_mps2: Vector = ZERO
    gyro_bias_radps: Vector = ZERO
    accel_scale: Vector = (1.0, 1.0, 1.0)
    gyro_scale: Vector = (1.0, 1.0, 1.0)
    gyro_radps_per_mps2: tuple[Vector, Vector, Vector] = (ZERO, ZERO, ZERO)  # a row for each gyro


@dataclass
class Altimeter:
    position_m: Vector
    direction: Vector
    delay_s: float
    max_range_m: float
    noise_m: float
    dust_height_m: float = 0.0
    dust_noise_m: float = 0.0


@dataclass
class Limits:
    vertical_mps: float
    horizontal_mps: float
    tilt_deg: float


@dataclass
class Pit:
    east_m: float
    north_m: float
    radius_m: float
    funnel_radius_m: float
    depth_m: float


@dataclass
class Site:
    gravity_mps2: float
    heading_rad: float
    pit: Pit | None
    pad_normal: Vector = UP


@dataclass
class World:
    site: Site
    body: Body
    engines: Engines
    imu: Imu
    altimeter: Altimeter
    limits: Limits
    bus_v: float
    align_s: float
    longest_dwell_s: float
    last_waypoint_m: Vector
    dispersions: dict[str, float]  # the files' sigmas, by their keys
    modes: list[Mode] = field(default_factory=list)
    knock_ns: Vector = ZERO  # in body axes
