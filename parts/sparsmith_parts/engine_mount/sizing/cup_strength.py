"""The plastic strength of a cup under its tubes.

Each tube's loads pass through the rim's wall to the plate's edge. Plate and rim then carry them round as one
ring, to the other tubes and to the rubber. Every stress here is the flow stress at which that part would
just collapse, so it grows in step with the loads.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sparsmith.extend import Cases, Formula, Metal, Mode, Term, derive, evaluate, fillet_stress, known
from sparsmith.sizing.ductility import unless_brittle
from sparsmith.strength import welds
from sparsmith_parts.engine_mount.sizing.bosses import Landing
from sparsmith_parts.engine_mount.sizing.geometry import Array, axes_about
from sparsmith_parts.engine_mount.sizing.plastic import flow_stress
from sparsmith_parts.engine_mount.sizing.rims import Rim

_UNITS = dict.fromkeys(("t", "t_p", "t_e", "t_w", "d", "h", "w", "R", "L", "b_1", "b_2", "l_1", "l_2"), "mm")
_UNITS |= dict.fromkeys(("A", "A_d", "A_f"), "mm²") | dict.fromkeys(
    ("Z", "Z_f", "Z_h", "Z_r", "Z_i", "Z_o", "Z_t"), "mm³"
)

_RIM_SHARE = Formula(
    "Z_r = min(t * h**2 / 4, R * min(t**2 / 2, t_p**2 / 4))",
    "mm³",
    "The rim's share of bending out of the plane: no more than hinges at the plate's edge can hold it to",
    _UNITS,
)
_OUT_OF_PLANE = Formula(
    "Z_o = w * t_p**2 / 4 + Z_r", "mm³", "Plastic modulus out of the plate's plane", _UNITS
)
_IN_PLANE = Formula("Z_i = t_p * w**2 / 4", "mm³", "Plastic modulus in that plane", _UNITS)
_TWIST = Formula(
    "Z_t = t_p**2 * (w - t_p / 3) / 2 + t**2 * (L - t / 3) / 2",
    "mm³",
    "Plastic modulus in torsion, of plate and rim as two sand heaps",
    _UNITS,
)
_AREA = Formula("A = w * t_p + h * t", "mm²", "Section of the ring", _UNITS)
_SECTION = Formula(
    "sigma = sqrt((N / A + sqrt((M_i / Z_i)**2 + (M_o / Z_o)**2))**2 + 3 * (T / Z_t)**2 + 3 * (V / A)**2)",
    "MPa",
    "Flow stress that makes the section wholly plastic",
    _UNITS,
)

_WALL = Formula(
    "t_e = min(t, t_p / sqrt(2), t * sqrt(25 * t / R))",
    "mm",
    "Wall that counts: no stronger than the plate, and less than the whole above D / t = 50",
    _UNITS,
)
_FOLDING = Formula(
    "Z_f = t_e**2 / 4 * (b_1 + b_2 + 4 * (l_1 + l_2))",
    "mm³",
    "Yield lines of a flat wall, under a footprint that is b wide and l long on each side of the plate",
    _UNITS,
)
_HOOPS = Formula(
    "Z_h = t_e * (b_1 * l_1**2 + b_2 * l_2**2) / (2 * R)",
    "mm³",
    "Hoop stress in the curved wall there",
    _UNITS,
)
_TILTING = Formula(
    "Z = min(Z_f + Z_h, t_e * d * max(d, l_1 + l_2) / sqrt(3))",
    "mm³",
    "The wall's plastic modulus, up to that at which the tube punches through",
    _UNITS,
)
_DIRECT = Formula(
    "A_d = 2 * t_w * s * (t_p + 2 * t)", "mm²", "The tube's two flanks, where they cross the plate", _UNITS
)
_UNDER_A_TUBE = Formula(
    "s_w = max(M_i / Z, (M_i / Z * A_f + P) / (A_f + A_d))",
    "MPa",
    "The flanks take the force as far as they can, and the wall the rest and the moment",
    _UNITS,
)

_BEAD = 1.5
"""The leg of a tube's weld that counts, in walls. The drawings ask for a throat of as much."""
_TURNS = np.linspace(0, math.tau, 48, endpoint=False)
_RING = "Plastic ring of plate and rim, under section forces that are in equilibrium with the tubes"
_YIELD_LINES = "Yield lines in the rim's wall, with the rim's own stress"
_SCARF = "Plastic section of the tongue and of what its cope leaves of the tube, at the rim's end"


def _plastic(item: str, name: str, cases: Cases, stress: Term, metal: Metal, method: str) -> list[Mode]:
    """Nothing may become wholly plastic at limit load, nor pass the flow stress at ultimate load."""
    allowed = metal.step("weld_yield"), flow_stress(metal)
    return cases.strength(item, name, unless_brittle(stress, metal), allowed, method)


def _local(turns: Array) -> Array:
    """(..., 3, 3): rows outwards, round and along the axis."""
    cos, sin, zero = np.cos(turns), np.sin(turns), 0 * turns
    return np.moveaxis(
        np.array([[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]), (0, 1), (-2, -1)
    )


def _seen_from(points: Array, axes: Array) -> Array:
    """(..., 6, 6): turns a force and its moment about the origin into those at `points`, in `axes`."""
    matrices = np.zeros((*points.shape[:-1], 6, 6))
    matrices[..., :3, :3] = matrices[..., 3:, 3:] = axes
    matrices[..., 3:, :3] = np.cross(points[..., None, :], axes)
    return matrices


def _plastic_modulus(places: Array, areas: Array) -> float:
    """Of fibres at those places, about the line that halves their area."""
    return float((np.abs(places[:, None] - places) @ areas).min())


@dataclass(frozen=True)
class LoadedCup:
    """A plate of `thickness` with a `hole`, on which a rubber of the diameter `rubber` balances the tubes."""

    item: str
    landing: Landing
    rim: Rim
    thickness: float
    hole: float
    rubber: float

    @cached_property
    def _wrenches(self) -> Array:
        """(tubes, cases, 6), about the node."""
        return np.concatenate([self.landing.forces, self.landing.moments], axis=2)

    @cached_property
    def _beads(self) -> Array:
        """(tubes, 1)."""
        node = self.landing.node
        return np.array(
            [[min(_BEAD * tube.wall, math.sqrt(2) * (node.throat or math.inf))] for tube in node.tubes]
        )

    @cached_property
    def _widths(self) -> Array:
        """(tubes, 1): each tube with its weld."""
        return np.asarray(self.landing.node.diameters[:, None] + 2 * self._beads)

    # The ring.

    @cached_property
    def _moduli(self) -> dict[str, Term]:
        """Only as much of the rim bends with the plate as lies evenly about it."""
        rim, width = self.rim, (self.rim.bore - self.hole) / 2
        sizes = {"t": rim.wall, "R": rim.radius, "h": 2 * min(rim.lengths), "w": width}
        # A plate that is thicker than wide would twist about its other side.
        sizes |= {"t_p": min(self.thickness, width), "L": max(sum(rim.lengths), rim.wall)}
        share = evaluate(_RIM_SHARE, **sizes)
        return {
            "A": evaluate(_AREA, **sizes),
            "Z_i": evaluate(_IN_PLANE, **sizes),
            "Z_o": evaluate(_OUT_OF_PLANE, Z_r=share, **sizes),
            "Z_t": evaluate(_TWIST, **sizes),
            "Z_r": share,
        }

    def _round_the_ring(self) -> Array:
        """(sectors, loads, 6): what tubes and rubber put on each sector, about the node.

        The loads are the six of each tube in turn, of size 1.
        """
        landing, axes, count = self.landing, _local(_TURNS), len(_TURNS)
        outwards, around, along = axes.swapaxes(0, 1)
        apart = np.abs((_TURNS[:, None] - landing.turns + math.pi) % math.tau - math.pi)
        shares = np.clip((self._widths.T / self.rim.diameter - apart) * count / math.tau + 0.5, 0, 1)
        shares /= shares.sum(axis=0)
        # A tube's force is spread over its width, and so is the moment that is left.
        arms = self.rim.radius * (outwards[:, None] - shares.T @ outwards)
        spread = np.tile(np.eye(6), (*shares.shape, 1, 1))
        spread[..., 3:, :3] = np.cross(np.eye(3), arms[..., None, :])
        of_tubes = (shares[..., None, None] * spread.mT).reshape(count, -1, 6)

        inner, outer = self.hole / 2, self.rubber / 2
        points = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2) * outwards
        # The rubber's six patterns: even along each axis, two that tilt, and one that twists.
        tilting = [outwards[:, :1] * along, outwards[:, 1:2] * along]
        forces = np.stack([*np.broadcast_to(np.eye(3)[:, None], (3, count, 3)), *tilting, around], axis=1)
        patterns = np.concatenate([forces, np.cross(points[:, None], forces)], axis=2)
        amounts = -np.tile(np.linalg.inv(patterns.sum(axis=0)), (shares.shape[1], 1))
        return np.asarray(of_tubes + amounts @ patterns)

    @cached_property
    def section_forces(self) -> Array:
        """(sections, cases, 6) in the axes of `_local`, between the sectors.

        Any forces at one cut leave the ring in equilibrium, and so give a lower bound on its strength. Those
        are taken that use the sections least, in the sum of squares.
        """
        area, in_plane, out_of_plane, twist, _ = (float(each.values) for each in self._moduli.values())
        of_rim = 2 * min(self.rim.lengths) * self.rim.wall / area
        centroid = of_rim * self.rim.radius + (1 - of_rim) * (self.rim.bore + self.hole) / 4
        axes = _local(_TURNS + _TURNS[1] / 2)
        seen = _seen_from(centroid * axes[:, 0], axes)
        cut_open = np.cumsum(self._round_the_ring(), axis=0) @ seen.swapaxes(1, 2)
        weights = np.array([3 / area**2, area**-2, 3 / area**2, out_of_plane**-2, 3 / twist**2, in_plane**-2])
        weighted = weights[:, None] * seen
        normal = (seen.swapaxes(1, 2) @ weighted).sum(axis=0)
        at_cut = np.linalg.solve(normal, (cut_open @ weighted).sum(axis=0).T)
        return np.asarray(np.concatenate(self._wrenches, axis=1) @ (cut_open - (seen @ at_cut).mT))

    def ring(self, cases: Cases, metal: Metal) -> list[Mode]:
        outwards, hoop, along, out_of_plane, torque, in_plane = np.abs(np.moveaxis(self.section_forces, 2, 0))
        degrees = np.degrees(_TURNS + _TURNS[1] / 2)[:, None]
        stress = evaluate(
            _SECTION,
            N=known("N", hoop, "N", lambda at: f"Hoop force, {at(degrees):.0f}° round the cup"),
            V=known("V", np.hypot(outwards, along), "N", "Shear force"),
            T=known("T", torque, "N·mm", "Torque"),
            M_i=known("M_i", in_plane, "N·mm", "Moment in the plate's plane"),
            M_o=known("M_o", out_of_plane, "N·mm", "Moment out of it"),
            **self._moduli,
        )
        return _plastic(self.item, "ring", cases, stress, metal, _RING)

    # The wall under each tube, and the plate's fillets there.

    @cached_property
    def _at_the_edge(self) -> Array:
        """(6, tubes, cases): the size of each tube's loads at the plate's edge, in `_local` axes."""
        axes = _local(self.landing.turns)
        seen = _seen_from(self.rim.radius * axes[:, 0], axes)
        return np.abs(np.moveaxis(self._wrenches @ seen.swapaxes(1, 2), 2, 0))

    @cached_property
    def _flanges(self) -> tuple[Array, Array]:
        """(2, tubes, 1): how wide and long each tube and its weld stand on either side of the plate."""
        points = self.landing.footprints
        across = np.einsum("tpi,ti->tp", points, _local(self.landing.turns)[:, 1])
        heights = np.multiply.outer((1, -1), points[..., 2])
        ends = np.reshape(self.rim.lengths, (2, 1))
        reach = np.minimum(heights.max(axis=2) + self._beads.T, ends)
        lengths = reach - np.maximum(heights.min(axis=2) - self._beads.T, 0)
        is_on = (heights >= 0) & (heights <= ends[..., None])
        widths = 2 * ((np.abs(across) + self._beads) * is_on).max(axis=2)
        return widths[..., None], np.maximum(lengths, 0)[..., None]

    @cached_property
    def _spans(self) -> Array:
        """(tubes, 1): the length of the plate's edge that each tube's yield lines take in."""
        return np.asarray(self._widths + self._flanges[1].sum(axis=0))

    def _near(self, spans: Array) -> Array:
        """(tubes, tubes): 1 for tubes on one spot, falling to 0 once their `spans` of the edge are apart."""
        turns = self.landing.turns
        apart = self.rim.radius * np.abs((turns[:, None] - turns + math.pi) % math.tau - math.pi)
        return np.asarray(np.clip(1 - 2 * apart / (spans + spans.T), 0, 1))

    def _of_tubes(self, symbol: str, values: Array, unit: str, title: str) -> Term:
        tubes = self.landing.node.tubes
        numbers = np.arange(len(tubes))[:, None]
        return known(symbol, values, unit, lambda at: f"{title}, under {tubes[int(at(numbers))].name}")

    def _own_stress(self) -> Term:
        """The rim's hoop stress as part of the ring, and the shear that takes each tube's force into it."""
        rim, (_, around, along, twist, _, _) = self.rim, self._at_the_edge
        area, _, out_of_plane, _, of_rim = (float(each.values) for each in self._moduli.values())
        forces = np.abs(self.section_forces)
        bending = forces[..., 3] * of_rim / out_of_plane / (rim.wall * min(rim.lengths) ** 2)
        sliding = self._near(self._spans) @ (np.hypot(around, along) + 2 * twist / self._spans)
        return derive(
            "s_m = sqrt(s_h**2 + 3 * (Q / (2 * L * t))**2)",
            "MPa",
            "The rim's own stress",
            s_h=known(
                "s_h", (forces[..., 1] / area + bending).max(axis=0), "MPa", "Its greatest hoop stress"
            ),
            Q=self._of_tubes("Q", sliding, "N", "Force along the wall"),
            L=known("L", np.array(sum(rim.lengths)), "mm", "Length of the rim"),
            t=known("t", np.array(rim.wall), "mm", "Its wall"),
        )

    def wall(self, cases: Cases, metal: Metal) -> list[Mode]:
        """A neighbour whose yield lines overlap adds its own stress, as far as they do."""
        landing, (widths, lengths) = self.landing, self._flanges
        outwards, _, _, _, in_plane, about_axis = self._at_the_edge
        diameters = landing.node.diameters[:, None]
        sizes = {"t": self.rim.wall, "t_p": self.thickness}
        wall = evaluate(_WALL, R=self.rim.radius, **sizes)
        patch = {"b_1": widths[0], "b_2": widths[1], "l_1": lengths[0], "l_2": lengths[1]}
        folding = evaluate(_FOLDING, t_e=wall, **patch)
        hoops = evaluate(_HOOPS, t_e=wall, R=self.rim.radius, **patch)
        pushed = (widths / np.maximum(lengths, self.rim.wall) + 4 * (lengths > 0)).sum(axis=0)
        heights = landing.footprints[..., 2]
        crosses = (heights.min(axis=1) < 0) & (heights.max(axis=1) > 0)
        walls = np.array([[tube.wall] for tube in landing.node.tubes])
        own = evaluate(
            _UNDER_A_TUBE,
            M_i=self._of_tubes("M_i", in_plane, "N·mm", "Moment that folds the wall"),
            P=self._of_tubes("P", outwards + 2 * about_axis / diameters, "N", "Force, and other moment"),
            Z=evaluate(_TILTING, Z_f=folding, Z_h=hoops, t_e=wall, d=self._widths, **patch),
            A_f=known("A_f", wall.values**2 / 4 * pushed, "mm²", "The same yield lines, under a force"),
            A_d=evaluate(_DIRECT, t_w=walls, s=(landing.sines * crosses)[:, None], **sizes),
        )
        others = self._near(self._spans) @ own.values - own.values
        stress = derive(
            "sigma = sqrt((s_w + s_n)**2 + s_m**2)",
            "MPa",
            "Flow stress that the wall needs",
            s_w=own,
            s_n=known("s_n", np.maximum(others, 0), "MPa", "The same of the tubes beside it"),
            s_m=self._own_stress(),
        )
        return _plastic(self.item, "wall under the tubes", cases, stress, metal, _YIELD_LINES)

    def in_fillets(self, leg: float) -> Term:
        """The plate's two fillets take all of a tube's loads, spread along the rim by the rim's length."""
        diameters = self.landing.node.diameters[:, None]
        spans = np.minimum(
            diameters + np.minimum(sum(self.rim.lengths), 2 * diameters), math.pi * self.rim.radius
        )
        outwards, around, along, twist, in_plane, about_axis = self._near(spans) @ self._at_the_edge
        return fillet_stress(
            throat=welds.THROAT.step(z=leg),
            length=spans,
            pull=self._of_tubes("F", outwards, "N", "Force outwards"),
            shear=self._of_tubes("Q", around, "N", "Force round the cup"),
            moment=self._of_tubes("M", about_axis, "N·mm", "Moment in the plate's plane"),
            side=self._of_tubes("S", along + 2 * twist / spans, "N", "Force along the axis"),
            side_moment=self._of_tubes("M_s", in_plane, "N·mm", "Moment that folds the wall"),
            thickness=self.thickness,
        )

    # Where a flat tube and its tongue reach the rim.

    def scarfs(self, cases: Cases, metal: Metal) -> Iterator[Mode]:
        landing, rim = self.landing, self.rim
        for number, tube in enumerate(landing.node.tubes):
            direction = landing.directions[number]
            side = int(direction[2] < 0)
            height = math.copysign(rim.lengths[side], direction[2])
            if abs(landing.footprints[number, :, 2] * (direction[2] * height > 0)).max() <= abs(height):
                continue
            points, areas = self._scarf(number, height)
            axes = _local(landing.turns[number])
            seen = _seen_from(np.average(points, axis=0, weights=areas), axes)
            loads = np.abs(seen @ self._wrenches[number].T)
            moduli = [_plastic_modulus(points @ axis, areas) + 1e-9 for axis in axes[:2]]
            stress = evaluate(
                _SECTION,
                N=known("N", loads[2], "N", f"Force of {tube.name} along the axis"),
                V=known("V", np.hypot(loads[0], loads[1]), "N", "Shear force"),
                T=known("T", loads[5], "N·mm", "Torque"),
                M_i=known("M_i", loads[4], "N·mm", "Moment towards the cup"),
                M_o=known("M_o", loads[3], "N·mm", "Moment across that"),
                A=float(areas.sum()),
                Z_i=moduli[0],
                Z_o=moduli[1],
                Z_t=self._closed_modulus(number, points[:, :2] @ axes[:2, :2].T),
            )
            yield from _plastic(self.item, f"scarf of {tube.name}", cases, stress, metal, _SCARF)

    def _scarf(self, number: int, height: float) -> tuple[Array, Array]:
        """The fibres at z = `height`, and their areas. A tongue counts up to twice its tube's width."""
        landing, rim, tube = self.landing, self.rim, self.landing.node.tubes[number]
        direction, middle = landing.directions[number], (tube.diameter + tube.bore) / 4
        ring = landing.origins[number] + middle * _local(_TURNS)[:, 0] @ axes_about(direction)
        ring += np.outer((height - ring[:, 2]) / direction[2], direction)
        ring = ring[np.hypot(ring[:, 0], ring[:, 1]) > rim.diameter / 2]
        width = min(2 * tube.diameter, max((each.width for each in rim.tongues), default=tube.diameter))
        turns = landing.turns[number] + np.linspace(-11, 11, 12) / 24 * width / rim.radius
        radii = rim.radius + np.array([-0.25, 0.25]) * rim.wall
        tongue = np.multiply.outer(radii, _local(turns)[:, 0]).reshape(-1, 3) + np.array([0, 0, height])
        of_tube = math.tau * middle * tube.wall * abs(direction[2]) / len(_TURNS)
        areas = np.r_[np.full(len(ring), of_tube), np.full(len(tongue), width * rim.wall / len(tongue))]
        return np.r_[ring, tongue], areas

    def _closed_modulus(self, number: int, places: Array) -> float:
        """In torsion: of the tongue by itself, and of the cell that it closes, as half an ellipse."""
        tube = self.landing.node.tubes[number]
        rise = max(float(places[:, 0].max()) - self.rim.diameter / 2, 0)
        cell = math.pi / 4 * rise * min(tube.bore, 2 * math.sqrt(rise * tube.bore))
        return 2 * cell * min(tube.wall, self.rim.wall) + tube.diameter * self.rim.wall**2 / 3
