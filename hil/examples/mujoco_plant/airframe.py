"""The vehicle's motion, by MuJoCo: a free hull with four sprung feet and a sloshing mass, over rock."""

import math

import mujoco
import numpy

import scene
from vectors import ZERO, Vector
from world import STEP_S, Slosh, World

SETTLING_STEPS = 3000
NO_SLOSH = Slosh(share=0.0, frequency_hz=1.0, damping=1.0, z_m=0.0)
LEAST_SLOSH_KG = 1e-4  # MuJoCo moves no body without mass
STEEPEST_GROUND_COS = math.cos(math.radians(60))


class Airframe:
    def __init__(self, world: World) -> None:
        self._world = world
        self._model = mujoco.MjModel.from_xml_string(scene.xml(world))
        self._data, self._scratch = mujoco.MjData(self._model), mujoco.MjData(self._model)
        self._controls, self._sensors = self._data.ctrl, self._data.sensordata
        self._qpos, self._qvel = self._data.qpos, self._data.qvel
        self._hull_geom, self._altimeter = self._model.geom("hull").id, self._data.site("altimeter")
        self._only_rock = numpy.array([group == scene.ROCK_GROUP for group in range(6)], numpy.uint8)
        self._down, self._geom_hit = numpy.array([0.0, 0.0, -1.0]), numpy.zeros(1, numpy.int32)
        self._imu_velocity_mps = ZERO

        # What a perfect IMU would have felt over the last step, in its own axes.
        self.force_mps2 = self.rate_radps = ZERO

        self.weigh(used_kg=0)
        for _ in range(SETTLING_STEPS):
            self.step([0.0] * len(world.engines.thrusters), knock_n=0)

    def step(self, thrusts_n: list[float], knock_n: float) -> None:
        self._controls[:] = [*thrusts_n, knock_n]

        # In this order, the contacts and the sensors are those of the step's end.
        mujoco.mj_step2(self._model, self._data)
        mujoco.mj_step1(self._model, self._data)

        # The protocol wants means over the step: the change of velocity, less gravity's, and the rate that turned the body.
        ve, vn, vu, xe, xn, xu, ye, yn, yu, ze, zn, zu, wx, wy, wz = self._sensors.tolist()
        last_e, last_n, last_u = self._imu_velocity_mps
        e, n, u = (ve - last_e) / STEP_S, (vn - last_n) / STEP_S, (vu - last_u) / STEP_S + self._world.site.gravity_mps2
        self._imu_velocity_mps = (ve, vn, vu)
        self.force_mps2 = (xe * e + xn * n + xu * u, ye * e + yn * n + yu * u, ze * e + zn * n + zu * u)
        self.rate_radps = (wx, wy, wz)

    def weigh(self, used_kg: float) -> None:
        """Gives the hull what the whole vehicle's mass, centre and inertia leave over after the slosh."""
        body, loaded_kg, model = self._world.body, self._world.engines.propellant_kg, self._model
        slosh = body.slosh or NO_SLOSH
        mass_kg, slosh_kg = body.wet_mass_kg - used_kg, max(LEAST_SLOSH_KG, slosh.share * (loaded_kg - used_kg))
        centre_m = numpy.array(body.centre_m) - (0, 0, body.centre_sink_m * used_kg / loaded_kg if loaded_kg else 0)
        (xx, yy, zz), (xy, xz, yz) = body.inertia_kgm2, body.products_kgm2
        inertia_kgm2 = numpy.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]) * mass_kg / body.wet_mass_kg

        hull_kg, slosh_arm_m = mass_kg - slosh_kg, (0, 0, slosh.z_m) - centre_m
        hull_arm_m = -slosh_kg / hull_kg * slosh_arm_m
        spread_kgm2 = slosh_kg * numpy.outer(slosh_arm_m, slosh_arm_m) + hull_kg * numpy.outer(hull_arm_m, hull_arm_m)
        moments_kgm2, axes = numpy.linalg.eigh(inertia_kgm2 - numpy.eye(3) * spread_kgm2.trace() + spread_kgm2)

        hull = model.body("hull")
        hull.mass, hull.ipos, hull.inertia = hull_kg, centre_m + hull_arm_m, moments_kgm2
        mujoco.mju_mat2Quat(hull.iquat, (axes * numpy.linalg.det(axes)).ravel())
        model.body("slosh").mass = slosh_kg
        radps = math.tau * slosh.frequency_hz
        for joint in model.joint("slosh_x"), model.joint("slosh_y"):
            joint.stiffness, joint.damping = slosh_kg * radps**2, 2 * slosh.damping * slosh_kg * radps
        mujoco.mj_setConst(model, self._scratch)
        mujoco.mj_step1(model, self._data)

    @property
    def position_m(self) -> Vector:
        east, north, up = self._qpos[:3].tolist()
        return (east, north, up)

    @property
    def velocity_mps(self) -> Vector:
        east, north, up = self._qvel[:3].tolist()
        return (east, north, up)

    @property
    def tilt_deg(self) -> float:
        x, y = self._qpos[4:6].tolist()
        return math.degrees(2 * math.asin(min(1, math.hypot(x, y))))

    @property
    def is_touching(self) -> bool:
        return bool(self._data.ncon)

    def has_hit_rock(self) -> bool:
        """With the hull, or with feet that have only a wall to stand on."""
        contacts = self._data.contact
        return self._hull_geom in contacts.geom or bool((abs(contacts.frame[:, 2]) < STEEPEST_GROUND_COS).all())

    def feet_height_m(self) -> float:
        return self._cast(self._qpos[:3], self._down) + self._world.body.foot_z_m

    def altimeter_range_m(self) -> float:
        return self._cast(self._altimeter.xpos, self._altimeter.xmat[2::3].copy())

    def _cast(self, start: object, direction: object) -> float:
        range_m: float = mujoco.mj_ray(self._model, self._data, start, direction, self._only_rock, True, -1, self._geom_hit)
        return range_m if range_m >= 0 else math.inf
