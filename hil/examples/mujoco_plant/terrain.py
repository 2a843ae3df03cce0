"""The ground as convex blocks, which is what MuJoCo collides with: rings round the pad, and rings round the pit."""

import math
from collections.abc import Callable

from vectors import Vector, dot, plus
from world import Pit, Site

Polygon = list[Vector]

PLAIN_RADIUS_M = 2000.0
SLOPE_RADIUS_M = 20.0  # wide enough for an inertial landing to come down on the pad's slope
FUNNEL_SLOPE = math.tan(math.radians(30))
PAD_SIDES, PIT_SIDES = 8, 24  # the pit's corners are 0.9 % outside its circle


def blocks(site: Site, level_m: float) -> list[Polygon]:
    """Each block is the convex hull of its points. The pad's ground lies `level_m` along its normal from the origin."""
    tops = _tops(site, level_m)
    bottom_m = min(z for top in tops for _, _, z in top) - 10
    return [top + [(x, y, bottom_m) for x, y, _ in top] for top in tops]


def _tops(site: Site, level_m: float) -> list[Polygon]:
    pit, (nx, ny, nz) = site.pit, site.pad_normal
    to_rim_m = math.hypot(pit.east_m, pit.north_m) - pit.funnel_radius_m if pit else math.inf
    bearing_rad = math.atan2(pit.north_m, pit.east_m) if pit else 0.0
    slope_radius_m = min(SLOPE_RADIUS_M, to_rim_m / 3)

    def ring(radius_m: float, height_m: Callable[[float, float], float]) -> Polygon:
        return [(x, y, height_m(x, y)) for x, y, _ in _ring((0, 0, 0), radius_m, PAD_SIDES, bearing_rad)]

    slope = ring(slope_radius_m, lambda x, y: (level_m - nx * x - ny * y) / nz)
    skirt = ring(2 * slope_radius_m, lambda x, y: level_m)
    plain = _between(skirt, ring(PLAIN_RADIUS_M, lambda x, y: level_m))
    if not pit:
        return [slope, *_between(slope, skirt), *plain]

    # The pad's plain and the pit's meet at a line between the two, since a foot on two blocks would be pushed twice.
    to_pit, to_pad = (math.cos(bearing_rad), math.sin(bearing_rad), 0.0), (-math.cos(bearing_rad), -math.sin(bearing_rad), 0.0)
    border_m = 2.5 * slope_radius_m
    near = [_clipped(top, to_pit, border_m) for top in plain]
    far = [_clipped(top, to_pad, -border_m) for top in _pit_tops(pit, level_m, bearing_rad)]
    return [top for top in [slope, *_between(slope, skirt), *near, *far] if len(top) >= 3]


def _pit_tops(pit: Pit, level_m: float, bearing_rad: float) -> list[Polygon]:
    def ring(radius_m: float, depth_m: float) -> Polygon:
        return _ring((pit.east_m, pit.north_m, level_m - depth_m), radius_m, PIT_SIDES, bearing_rad)

    rim = ring(pit.funnel_radius_m, 0)
    tops = [ring(pit.radius_m, pit.depth_m), *_between(rim, ring(pit.funnel_radius_m + PLAIN_RADIUS_M, 0))]
    if pit.funnel_radius_m > pit.radius_m:
        tops += _between(ring(pit.radius_m, min((pit.funnel_radius_m - pit.radius_m) * FUNNEL_SLOPE, pit.depth_m / 3)), rim)
    return tops


def _ring(centre_m: Vector, radius_m: float, sides: int, facing_rad: float) -> Polygon:
    """A regular polygon whose sides touch the circle."""
    corners_rad = [facing_rad + (side + 0.5) * math.tau / sides for side in range(sides)]
    return [plus(centre_m, (math.cos(angle), math.sin(angle), 0), radius_m / math.cos(math.pi / sides)) for angle in corners_rad]


def _between(inner: Polygon, outer: Polygon) -> list[Polygon]:
    return [[inner[i - 1], inner[i], outer[i], outer[i - 1]] for i in range(len(inner))]


def _clipped(polygon: Polygon, direction: Vector, limit_m: float) -> Polygon:
    """The part that is no farther than the limit along the direction."""
    kept = []
    for start, end in zip(polygon, polygon[1:] + polygon[:1]):
        start_past_m, end_past_m = dot(start, direction) - limit_m, dot(end, direction) - limit_m
        if start_past_m <= 0:
            kept.append(start)
        if start_past_m * end_past_m < 0:
            kept.append(plus(start, plus(end, start, -1), start_past_m / (start_past_m - end_past_m)))
    return kept
