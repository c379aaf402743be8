"""The shape of a tube's end, worked out without the CAD kernel.

A tube's own axes have x along it and its clocking line on top, at +z. Whatever an end is cut to clear is
convex, so each line along the tube leaves it once, and the end is one depth for each point of the wall.
"""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sparsmith.catalog.tubes import TubeSize
from sparsmith.extend import shop_step
from sparsmith.joints.tube_cluster import cross, dot
from sparsmith.solvers.frame_matrices import Floats
from sparsmith_parts.tube_frame.sizing.passages import turned

GAP = 0.05
"""mm left between tubes. Without it, equal diameters touch in two points that the kernel cannot resolve."""

AROUND = np.linspace(0, 2 * math.pi, 181)
_SKIN = 1e-3
_STRAY = 0.002


@dataclass(frozen=True, eq=False)
class Plane:
    """A flat cut. `normal` points into the tube that stays."""

    point: ArrayLike
    normal: ArrayLike

    def seen_from(self, origin: Floats, axes: Floats) -> "Plane":
        """The same plane in other axes, which are the rows of `axes`."""
        return Plane(axes @ (np.asarray(self.point) - origin), axes @ np.asarray(self.normal))

    def inside(self, points: Floats, heading: Floats) -> tuple[Floats, Floats]:
        """From where to where each line, from its point along `heading`, runs behind the plane."""
        normal = np.asarray(self.normal)
        # A line along the plane crosses it very far away, on the side on which it lies.
        rate = float(heading @ normal) or 1e-200
        crossing = (np.asarray(self.point) @ normal - points @ normal) / rate
        beyond = np.full_like(crossing, np.inf)
        return (-beyond, crossing) if rate > 0 else (crossing, beyond)


@dataclass(frozen=True, eq=False)
class Rod:
    """A solid cylinder, such as the outside of another tube. `mitre` keeps only what lies behind it."""

    start: Floats
    end: Floats
    radius: float
    mitre: Plane | None = None

    def seen_from(self, origin: Floats, axes: Floats) -> "Rod":
        mitre = self.mitre.seen_from(origin, axes) if self.mitre else None
        return replace(self, start=axes @ (self.start - origin), end=axes @ (self.end - origin), mitre=mitre)

    def inside(self, points: Floats, heading: Floats) -> tuple[Floats, Floats]:
        """From where to where each line runs inside; where it misses, the first is the greater."""
        (first,), (last,) = _in_cylinders(self.start[None], self.end[None], self.radius, points, heading)
        if self.mitre:
            enters, leaves = self.mitre.inside(points, heading)
            return np.maximum(first, enters), np.minimum(last, leaves)
        return first, last


def _in_cylinders(
    starts: Floats, ends: Floats, radius: float, points: Floats, heading: Floats
) -> tuple[Floats, Floats]:
    """`Rod.inside` for each of some rods, in its own axes: the way that the lines drift, aside, and along."""
    lengths = np.sqrt(dot(ends - starts, ends - starts))[:, None]
    axis = (ends - starts) / lengths
    rise = axis @ heading[:, None]
    drift = heading - rise * axis
    rate = np.sqrt(dot(drift, drift))[:, None]
    # As in `Plane`, a line along a face crosses it very far away.
    rise[rise == 0] = 1e-200
    if (parallel := rate[:, 0] < 1e-9).any():
        drift[parallel] = cross(axis, np.eye(3)[np.abs(axis).argmin(axis=1)])[parallel]
        rate[parallel] = 1e-15
    drift /= np.sqrt(dot(drift, drift))[:, None]
    axes = np.array([drift, cross(axis, drift), axis])
    ahead, aside, along = axes @ points.reshape(-1, 3).T - dot(axes, starts)[..., None]
    spare = radius**2 - aside**2
    half = np.where(spare > 0, np.sqrt(np.abs(spare)), -np.inf)
    first = np.maximum((-half - ahead) / rate, (lengths * (rise < 0) - along) / rise)
    last = np.minimum((half - ahead) / rate, (lengths * (rise > 0) - along) / rise)
    return first.reshape(-1, *points.shape[:-1]), last.reshape(-1, *points.shape[:-1])


@dataclass(frozen=True, eq=False)
class Boss(Rod):
    """The outside of round hardware whose axis runs through a node. It is no narrower than its tubes."""

    name: str = "the fitting"


@dataclass(frozen=True, eq=False)
class Elbow:
    """A solid rod from `start` to `end`, bent at `corner` to the `bend` radius."""

    start: Floats
    corner: Floats
    end: Floats
    bend: float
    radius: float

    def seen_from(self, origin: Floats, axes: Floats) -> "Elbow":
        start, corner, end = (np.array([self.start, self.corner, self.end]) - origin) @ axes.T
        return Elbow(start, corner, end, self.bend, self.radius)

    @cached_property
    def axis(self) -> Floats:
        """From start to end, with corners on the arc so close that no chord strays by `_STRAY`."""
        before, after = (
            way / np.linalg.norm(way) for way in (self.corner - self.start, self.end - self.corner)
        )
        angle = math.atan2(np.linalg.norm(np.cross(before, after)), before @ after)
        inwards = (after - before * math.cos(angle)) / math.sin(angle)
        turns = np.linspace(0, angle, 1 + math.ceil(angle * math.sqrt(self.bend / (8 * _STRAY))))[:, None]
        arc = (np.sin(turns) - math.tan(angle / 2)) * before + (1 - np.cos(turns)) * inwards
        return np.vstack([self.start, self.corner + self.bend * arc, self.end])

    def inside(self, points: Floats, heading: Floats) -> tuple[Floats, Floats]:
        """From where each line first enters to where it last leaves."""
        enters, leaves = _in_cylinders(*self._straights, self.radius, points, heading)
        first = np.where(enters < leaves, enters, np.inf).min(axis=0)
        return first, np.where(enters < leaves, leaves, -np.inf).max(axis=0)

    @cached_property
    def _straights(self) -> tuple[Floats, Floats]:
        """Each runs on a little, to close the wedge on the outside of the next corner."""
        ways = np.diff(self.axis, axis=0)
        ways /= np.linalg.norm(ways, axis=1, keepdims=True)
        more = 0.6 * self.radius * np.linalg.norm(np.diff(ways, axis=0), axis=1).max() * ways
        return self.axis[:-1] - more, self.axis[1:] + more


Obstacle = Plane | Rod | Elbow


@dataclass(frozen=True, eq=False)
class Bend:
    """A bend of a piece, which begins at the x `start` of the straight blank. `angle` is in radians.

    `towards` is the unit vector to its centre, in the axes of the blank.
    """

    node: str
    start: float
    angle: float
    radius: float
    towards: Floats

    @property
    def length(self) -> float:
        return self.radius * self.angle

    @property
    def roll(self) -> float:
        """Degrees from the clocking line to the inside of the bend, clockwise as seen from the start."""
        return round(math.degrees(math.atan2(-self.towards[1], self.towards[2])), 1) % 360


@dataclass(frozen=True, eq=False)
class End:
    """One end of a piece of tube, in the tube's axes.

    Depths run from `at`, the x of its node or flange, into the tube, which lies towards `inward` (±1) times
    x. The end is cut square at the depth `square`, and further back where it must clear its `obstacles`.
    `seat` says so in words, and `mates` names the tubes that it is coped to.
    """

    label: str
    at: float
    inward: int
    square: float = 0.0
    obstacles: tuple[Obstacle, ...] = ()
    seat: str = ""
    mates: tuple[str, ...] = ()
    mitred: bool = False

    @property
    def on_hardware(self) -> bool:
        """Whether a tube that is coped to `mates` also ends on a face."""
        return any(isinstance(obstacle, Plane | Boss) for obstacle in self.obstacles)

    @property
    def face_depth(self) -> float:
        """The depth at which the tube's axis meets its face."""
        return float(self._uncoped.depths(np.zeros(1), np.zeros(1))[0, 0])

    def shifted(self, distance: float) -> "End":
        """The same end, in axes whose origin lies `distance` further back along the tube."""
        origin = np.array([-distance, 0, 0])
        obstacles = tuple(each.seen_from(origin, np.eye(3)) for each in self.obstacles)
        return replace(self, at=self.at + distance, obstacles=obstacles)

    def seated(self, radius: float) -> float:
        """The share of the wall that reaches its face, and does not end on another tube."""
        places = AROUND[:-1], np.array([radius])
        return float((self.depths(*places) <= self._uncoped.depths(*places) + _SKIN).mean())

    @property
    def _uncoped(self) -> "End":
        faces = tuple(each for each in self.obstacles if isinstance(each, Plane | Boss))
        return replace(self, obstacles=faces)

    def offsets(self, angles: Floats, radii: Floats) -> Floats:
        """Points of the wall, (angles, radii, 3). Angles run to the right, seen from outside, this end up."""
        points = np.full((len(angles), len(radii), 3), self.at, float)
        points[..., 1] = np.sin(self.inward * angles)[:, None] * radii
        points[..., 2] = np.cos(angles)[:, None] * radii
        return points

    def depths(self, angles: Floats, radii: Floats) -> Floats:
        """Where the tube begins, (angles, radii)."""
        points, heading = self.offsets(angles, radii), np.array([self.inward, 0.0, 0.0])
        depths = np.full(points.shape[:-1], self.square)
        for obstacle in self.obstacles:
            first, last = obstacle.inside(points, heading)
            depths = np.where(first < last, np.maximum(depths, last), depths)
        return depths


@dataclass(frozen=True, eq=False)
class Piece:
    """A length of tube as it is made: a whole tube, or its part on one side of a bolted joint.

    `tube` numbers the layout's tube whose axes it has. It runs on, uncut, `through` some nodes. One with
    `bends` is described as it is before bending, and `stations` has the x of those nodes.
    """

    name: str
    tube: int
    size: TubeSize
    weldment: str
    ends: tuple[End, End]
    through: tuple[str, ...] = ()
    stations: tuple[float, ...] = ()
    bends: tuple[Bend, ...] = ()
    step: float = field(default_factory=shop_step)

    def bent(self, x: float) -> tuple[Floats, Floats]:
        """Where that place of the blank's axis comes to lie, and the blank's axes there, as rows."""
        point, axes, reached = np.zeros(3), np.eye(3), 0.0
        for bend in (bend for bend in self.bends if bend.start < x):
            angle = min(bend.angle, (x - bend.start) / bend.radius)
            along, inwards = axes[0], bend.towards @ axes
            point = point + (bend.start - reached + bend.radius * math.sin(angle)) * along
            point += bend.radius * (1 - math.cos(angle)) * inwards
            axes = turned(axes, along, math.cos(angle) * along + math.sin(angle) * inwards)
            reached = bend.start + angle * bend.radius
        return point + (x - reached) * axes[0], axes

    @property
    def centroid(self) -> Floats:
        """Its centre of mass, in its own axes."""
        if not self.bends:
            return np.array([self.centre, 0, 0])
        half = self.volume / (2 * math.pi * self.size.wall * (self.size.od - self.size.wall))
        places = [self.bent(x)[0] for x in self.centre + half * np.linspace(-0.99, 0.99, 100)]
        return np.asarray(np.mean(places, axis=0))

    @property
    def blank(self) -> tuple[float, float]:
        """The x of the two saw cuts. They are whole `step`s apart, and a shaped end takes the spare."""
        first, last = self.span
        spare = max(self.step * math.ceil((last - first - GAP) / self.step) - (last - first), -GAP)
        at_start = self.ends[0].obstacles and not self.ends[1].obstacles
        return (first - spare, last) if at_start else (first, last + spare)

    @cached_property
    def lines(self) -> Floats:
        """Where the lines along the wall are level with its start's node, (`AROUND`, `radii`, 3)."""
        return self.ends[0].offsets(AROUND, self.radii)

    @cached_property
    def radii(self) -> Floats:
        """From the bore to the outside, both just within the metal."""
        return np.linspace(self.size.bore / 2 + _SKIN, self.size.od / 2 - _SKIN, 5)

    @cached_property
    def depths(self) -> Floats:
        """(2, `AROUND`, `radii`)."""
        return np.stack([end.depths(AROUND, self.radii) for end in self.ends])

    @cached_property
    def lengths(self) -> Floats:
        """Of each line along the wall, (`AROUND`, `radii`); negative where the two cuts meet."""
        return np.asarray(self.ends[1].at - self.ends[0].at - self.depths[0] - self.depths[1, ::-1])

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least and the greatest x."""
        return float(self.ends[0].at + self.depths[0].min()), float(self.ends[1].at - self.depths[1].min())

    @property
    def volume(self) -> float:
        """In mm³, by Simpson's rule through the wall."""
        rings = np.maximum(self.lengths[:-1], 0).mean(axis=0) * 2 * math.pi * self.radii
        return float(rings @ np.array([1, 4, 2, 4, 1])) * self.size.wall / 12

    @property
    def centre(self) -> float:
        """The x of its centre of mass."""
        weights = np.maximum(self.lengths[:-1], 1e-9) * self.radii
        return float(np.average((self.ends[0].at + self.depths[0] + self.lengths / 2)[:-1], weights=weights))

    def wrap(self, end: int) -> tuple[Floats, Floats]:
        """The template of one end: the distance round the outside from the clocking line, and the depth.

        A saw or file cuts square to the surface, so the line lies at the deepest point through the wall.
        """
        return AROUND * self.size.od / 2, self.depths[end].max(axis=-1)
