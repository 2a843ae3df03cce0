"""The world in MuJoCo's XML. Masses are placeholders here: the airframe sets them as the tank empties."""

import math

import terrain
from vectors import UP, ZERO, cross, unit, words
from world import STEP_S, Body, World

ROCK_GROUP = 1
FRICTION = 0.8
GRIP = 1000  # how much harder friction is than the legs: any less, and the vehicle creeps down a slope


def xml(world: World) -> str:
    site, body, thrusters = world.site, world.body, world.engines.thrusters
    rock = terrain.blocks(site, body.foot_z_m)
    left = unit(cross(site.pad_normal, (math.sin(site.heading_rad), math.cos(site.heading_rad), 0)))
    hull_m = (0.2 * body.span_m, 0.2 * body.span_m, -0.75 * body.foot_z_m)
    foot_m, side_m = -0.05 * body.foot_z_m, body.span_m / 2
    knock = UP if world.knock_ns == ZERO else unit(world.knock_ns)

    meshes = [f'<mesh name="rock{i}" vertex="{" ".join(words(*point) for point in block)}"/>' for i, block in enumerate(rock)]
    ground = [f'<geom type="mesh" mesh="rock{i}" group="{ROCK_GROUP}" contype="0" conaffinity="1"/>' for i in range(len(rock))]
    feet = [f'<geom size="{foot_m}" pos="{x * side_m} {y * side_m} {body.foot_z_m + foot_m}"/>' for x in (-1, 1) for y in (-1, 1)]
    nozzles = [f'<site name="nozzle{i}" pos="{words(*each.position_m)}"/>' for i, each in enumerate(thrusters)]
    motors = [f'<motor site="nozzle{i}" gear="{words(*each.direction)} 0 0 0"/>' for i, each in enumerate(thrusters)]
    return f"""
    <mujoco>
      <option timestep="{STEP_S}" gravity="0 0 {-site.gravity_mps2}" cone="elliptic" impratio="{GRIP}">
        <flag autoreset="disable" island="disable" multiccd="disable"/>
      </option>
      <default>
        <geom contype="1" conaffinity="0" friction="{FRICTION}" {_legs(body)}/>
      </default>
      <asset>{"".join(meshes)}</asset>
      <worldbody>
        {"".join(ground)}
        <body name="hull" xyaxes="{words(*cross(left, site.pad_normal), *left)}">
          <freejoint/>
          <inertial pos="0 0 0.01" mass="{body.wet_mass_kg}" fullinertia="1 1 1 0.1 0 0"/>
          <site name="imu" pos="{words(*world.imu.position_m)}" xyaxes="{words(*world.imu.axes[0], *world.imu.axes[1])}"/>
          <site name="altimeter" pos="{words(*world.altimeter.position_m)}" zaxis="{words(*world.altimeter.direction)}"/>
          <site name="knock" pos="0 0 {hull_m[2]}"/>
          {"".join(nozzles)}
          <!-- A body's shapes are bounded in its principal axes, so they cannot be on the one whose inertia changes. -->
          <body name="shapes">
            <inertial pos="0 0 0" mass="1e-9" diaginertia="1e-9 1e-9 1e-9"/>
            <geom name="hull" type="box" size="{words(*hull_m)}"/>
            {"".join(feet)}
          </body>
          <body name="slosh" pos="0 0 {body.slosh.z_m if body.slosh else 0}">
            <inertial pos="0 0 0" mass="1" diaginertia="1e-9 1e-9 1e-9"/>
            <joint name="slosh_x" type="slide" axis="1 0 0"/>
            <joint name="slosh_y" type="slide" axis="0 1 0"/>
          </body>
        </body>
      </worldbody>
      <actuator>{"".join(motors)}<motor site="knock" gear="{words(*knock)} 0 0 0"/></actuator>
      <sensor>
        <framelinvel objtype="site" objname="imu"/>
        <framexaxis objtype="site" objname="imu"/>
        <frameyaxis objtype="site" objname="imu"/>
        <framezaxis objtype="site" objname="imu"/>
        <gyro site="imu"/>
      </sensor>
    </mujoco>"""


def _legs(body: Body) -> str:
    """The legs' spring and damper are the softness of their contacts.

    MuJoCo gives a contact the share `impedance` of the acceleration that its spring and damper ask for, and four feet together
    the share `together`. That is chosen so that the damper asks to stop in one step, since friction uses the same damper.
    """
    radps = math.tau * body.legs_hz
    together = 2 * body.legs_damping * radps * STEP_S
    impedance = together / (4 - 3 * together)
    return f'solimp="{impedance} {impedance} 0.001" solref="{-impedance * radps**2 / together} {-impedance / STEP_S}"'
