"""A cup: a plate in a short rim, with a rubber on either side and one bolt through them into the engine.

The plate's middle is the node. The tubes are coped to the outside of the rim, where they cross the plate.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sparsmith.catalog.plates import weld_legs
from sparsmith.extend import (
    Cases,
    DesignError,
    Formula,
    Grade,
    Metal,
    Mode,
    Operand,
    Term,
    Thread,
    bare,
    bolt_grade,
    bolt_modes,
    calc,
    derive,
    evaluate,
    given,
    known,
    lightest,
    offered,
    round_up,
    shown,
    strengths,
    weld_modes,
)
from sparsmith_parts.engine_mount.sizing import rims
from sparsmith_parts.engine_mount.sizing.bosses import Landing
from sparsmith_parts.engine_mount.sizing.cup_strength import LoadedCup
from sparsmith_parts.engine_mount.sizing.geometry import Array, Lump, axes_about, combined, ring_volume
from sparsmith_parts.engine_mount.sizing.nodes import Node
from sparsmith_parts.engine_mount.sizing.sections import SectionLoads, room, unless_met
from sparsmith_parts.engine_mount.sizing.stock import bolt_sizes, plates
from sparsmith_parts.engine_mount.spec.hardware import PadSpec
from sparsmith_parts.tube_frame import Boss

FOR_THE_RUBBER = "room for the rubber"

_SIZES = dict.fromkeys(("a", "b", "c", "t", "h", "e", "r", "d_s"), "mm")
PLATE_BENDING = Formula(
    "s_b = 3 * F_e / (4 * pi * (c**2 - b**2) * t**2 * (a**2 - b**2)) * ((3 + nu) * a**4 + (1 - nu) * b**4"
    " - 4 * a**2 * b**2 - 4 * (1 + nu) * a**2 * b**2 * ln(a / b))",
    "MPa",
    "Bending at a hole of radius b, in a plate simply supported at a, with the rubber's pressure all over",
    _SIZES,
    source="Kirchhoff plate theory",
)
_AS_FORCE = Formula("F_e = N + 4 * M / (b + c)", "N", "Force, and moment as a force", _SIZES)
_PLATE_RING = Formula(
    "s_r = 3 * P * (a + b) / (pi * t * (a - b)**2)",
    "MPa",
    "Bending of the plate as a ring, in its plane",
    _SIZES,
)
_FURTHER_OUT = Formula(
    "M_u = V * e + N * r + (V_s + V_r / 2) * u",
    "N·mm",
    "More on the spacer: from an elastic centre off the node, and the plate's travel along it",
    _SIZES,
)
_ON_THE_SPACER = Formula(
    "M_s = V * h + V_r * (h / 2 + t / 4) + M_u",
    "N·mm",
    "Moment about the lug: a pull unloads the near rubber, and the far one takes their shear",
    _SIZES,
)
_BOLT_TENSION = Formula(
    "F_b = N + 3 * M_s / d_s", "N", "Tension, with the heel two thirds out on the spacer", _SIZES
)
_HEATED = 12.0
"""mm from a fillet, or two thicknesses if that is more, within which the weld weakens a plate. Assumed."""


@dataclass(frozen=True)
class Cup:
    """The z of `axes` points to the engine, and x to the tube that lands flattest.

    `lengths` are the rim's, and `tongue` is the length and width of each tongue.
    """

    name: str
    node: Node
    axes: Array
    rubber: float
    hole: float
    seat: float
    spacer: float
    grade: Grade
    bolt: Thread
    thickness: float
    wall: float
    weld: float
    lengths: tuple[float, float] = (0.0, 0.0)
    tongue: tuple[float, float] = (0.0, 0.0)

    @property
    def item(self) -> str:
        return f"cup {self.name}"

    @property
    def bore(self) -> float:
        """The plate's fillets lie beside the rubber."""
        return round_up(self.rubber + 2 * self.weld)

    @cached_property
    def landing(self) -> Landing:
        return Landing(self.node, self.axes, self.bore + 2 * self.wall)

    @cached_property
    def rim(self) -> rims.Rim:
        tongues = rims.tongues(self.landing, self.bore, self.lengths, self.tongue)
        return rims.Rim(self.bore, self.wall, self.lengths, tongues)

    @cached_property
    def loaded(self) -> LoadedCup:
        return LoadedCup(self.item, self.landing, self.rim, self.thickness, self.hole, self.rubber)

    @property
    def reach(self) -> float:
        """The radius about the node that holds the cup."""
        return math.hypot(self.rim.diameter / 2, max(*self.lengths, self.tongue[0]))

    @property
    def forward(self) -> float:
        """How far the rim or a tongue stands from the node towards the engine."""
        return max([self.lengths[0], *(tongue.tip for tongue in self.rim.tongues)])

    @property
    def cuts(self) -> dict[str, Boss]:
        return self.landing.cuts("the cup")

    @property
    def keys(self) -> dict[str, float | str | tuple[float, ...]]:
        """Its sizes, by their keys in the design."""
        return {
            "bolt": self.bolt.name,
            "thickness": self.thickness,
            "rim_wall": self.wall,
            "weld": self.weld,
            "rim_lengths": self.lengths,
            "tongue": self.tongue,
        }

    def __str__(self) -> str:
        rim = f"rim Ø{bare(self.rim.diameter)} × {bare(self.wall)} × {bare(sum(self.lengths))}"
        return f"{self.bolt.name}, plate {bare(self.thickness)}, {rim}"

    def lump(self, metal: Metal) -> Lump:
        lumps = (self.rim.lump, (ring_volume(self.bore, self.hole, self.thickness), np.zeros(3)))
        return combined((each * metal.density * 1e-9, self.node.point + at @ self.axes) for each, at in lumps)


class CupLoads(NamedTuple):
    """An isolator's [case, 3] `forces`, and the part of them `on_stops`, in aircraft axes.

    `offset` runs from the node to its elastic centre, and the [case, 3] `shifts` from there to the forces.
    The engine `turns` by as much, in radians.
    """

    forces: Array
    on_stops: Array
    offset: Array
    shifts: Array
    turns: Array


def size_cup(
    name: str,
    node: Node,
    loads: CupLoads,
    axis: Array,
    spec: PadSpec,
    key: Callable[[str], str],
    cases: Cases,
    metal: Metal,
) -> tuple[Cup, list[Mode]]:
    """The lightest cup for those loads. `axis` points to the engine."""
    assert spec.isolator_diameter and spec.hole
    if node.diameters.max() > spec.isolator_diameter:
        problem = f'makes the cup narrower than a tube at "{node.name}"'
        raise DesignError(key("isolator_diameter"), problem, f"Give at least {shown(node.diameters.max())}.")
    if spec.tongue and spec.tongue[1] > spec.isolator_diameter:
        remedy = f"Give a length, and a width of at most {shown(spec.isolator_diameter)}."
        raise DesignError(key("tongue"), "is wider than the rubber", remedy)
    node = node if spec.tube_throat == "auto" else replace(node, throat=spec.tube_throat)
    axes = axes_about(axis, node.directions[np.abs(node.directions @ axis).round(9).argmax()])
    spacer = spec.spacer
    seat = spec.isolator_diameter / 3 if spec.seat == "auto" else spec.seat
    bolts = bolt_sizes(spec.bolt, key("bolt"))
    if bolts[0].clearance_hole >= spacer:
        problem = f"leaves no wall on a spacer of {shown(spacer):.1f} round {bolts[0].name}"
        raise DesignError(key("hole"), problem, "Give a smaller bolt, a larger hole, or spacer_diameter.")
    bolts = [each for each in bolts if each.clearance_hole < spacer]
    thicknesses, walls = offered(spec.thickness, plates(2)), offered(spec.rim_wall, plates(1.5))
    legs = offered(spec.weld, weld_legs(sheet=True))
    grade = bolt_grade(bolts[0], spec.grade, key("grade"))
    rubber = spec.isolator_diameter, spec.hole, seat, spacer
    forces, stopped, offset, shifts, turns = (each @ axes.T for each in loads)
    on_plate = SectionLoads.of(forces, offset + shifts, "on the plate")
    on_rubbers = known(
        "V_r", np.hypot(*(forces - stopped).T[:2]), "N", "The part of that force on the rubbers"
    )
    further = evaluate(
        _FURTHER_OUT,
        V=on_plate.shear,
        e=abs(offset[2]),
        N=on_plate.pull,
        r=math.hypot(offset[0], offset[1]),
        V_s=known("V_s", np.hypot(stopped[:, 0], stopped[:, 1]), "N", "The part of that force on a stop"),
        V_r=on_rubbers,
        u=known("u", np.abs(shifts[:, 2]), "mm", "Travel along the axis"),
    )
    checks = CupChecks(on_plate, cases, metal, further, on_rubbers)

    def laid_out(cup: Cup) -> Cup:
        lengths = spec.rim_lengths or rims.rounded(_least_lengths(cup))
        tongue = spec.tongue or rims.rounded(rims.least_tongue(cup.landing, cup.bore, lengths))
        return replace(cup, lengths=lengths, tongue=tongue)

    stocks: dict[str, Sequence[Any]] = {"bolt": bolts, "thickness": thicknesses, "wall": walls, "weld": legs}
    cup = Cup(name, node, axes, *rubber, grade, bolts[0], thicknesses[0], walls[0], legs[0])
    # No rim helps the plate at its hole, so that check sets where the search begins.
    cup = laid_out(lightest((replace(cup, thickness=each) for each in thicknesses), checks.plate))
    # Plate and rim help each other, so whichever is furthest short grows by one step at a time.
    while True:
        modes = list(checks.by_size(cup))
        short = [
            (usage, size)
            for sizes, mode in modes
            for size in [each for each in sizes if getattr(cup, each) != stocks[each][-1]][:1]
            if (usage := float(mode.usage.max())) > 1
        ]
        if not short:
            return cup, [*(mode for _, mode in modes), *unless_met(*_fit(cup), _squeezed(cup, shifts, turns))]
        # The fillets' length and lever follow from the rest, so they come last.
        _, size = max(short, key=lambda each: (each[1] != "weld", each[0]))
        cup = laid_out(replace(cup, **{size: stocks[size][stocks[size].index(getattr(cup, size)) + 1]}))


def _least_lengths(cup: Cup) -> tuple[float, float]:
    return rims.least_lengths(cup.landing, cup.bore, cup.thickness + 2 * cup.weld)


def _fit(cup: Cup) -> Iterator[Mode]:
    """The size that falls furthest short of covering every weld."""
    tongue = rims.least_tongue(cup.landing, cup.bore, cup.lengths, cup.tongue[0])
    needed, there = np.r_[_least_lengths(cup), tongue], np.r_[cup.lengths, cup.tongue] + 1e-6
    titles = "Rim towards the engine", "Rim away from the engine", "Length of a tongue", "Width of a tongue"
    worst = int((needed / there).argmax())
    yield room(
        cup.item,
        "room for the tubes",
        given("l", needed[worst], "mm", f"{titles[worst]}, to cover every weld"),
        given("l_a", there[worst], "mm", "As it is"),
    )


def _squeezed(cup: Cup, shifts: Array, turns: Array) -> Mode:
    """No case has the lug bearing on the plate, so it must not get there. It is as wide as the rubber."""
    travels, tilts = np.abs(shifts[:, 2]), np.hypot(turns[:, 0], turns[:, 1])
    worst = int((travels + tilts * cup.rubber / 2).argmax())
    needed = calc(
        "h_n = t / 2 + u + theta * D / 2",
        "mm",
        "Seat that keeps the lug off the plate",
        t=cup.thickness,
        u=given("u", travels[worst], "mm", "Travel along the axis, at ultimate load"),
        theta=given("theta", tilts[worst], "", "Tilt of the engine in that case, in radians"),
        D=given("D", cup.rubber, "mm", "Diameter of the rubber"),
    )
    return room(cup.item, FOR_THE_RUBBER, needed, given("h", cup.seat, "mm", "From the node to the lug"))


@dataclass(frozen=True)
class CupChecks:
    """`loads` are the isolator's, and `further` the moment on its spacer beyond that of their shear.

    `on_rubbers` is the part of that shear that no stop takes.
    The tubes' loads repeat its cases once for each misfit.
    """

    loads: SectionLoads
    cases: Cases
    metal: Metal
    further: Operand = 0.0
    on_rubbers: Operand = 0.0

    def _squeeze(self, cup: Cup) -> Term:
        """Forces in the plate's plane balance, so half their sum is the pair that would squeeze it most."""
        across = np.linalg.norm(cup.landing.forces[..., :2], axis=2).sum(axis=0)
        of_tubes = known("P_t", across, "N", "Sum of the tubes' forces across the axis")
        return derive("P = (P_t + V) / 2", "N", "Force across the plate", P_t=of_tubes, V=self.loads.shear)

    def bolt(self, cup: Cup) -> list[Mode]:
        loads = self.loads
        moment = evaluate(
            _ON_THE_SPACER, V=loads.shear, V_r=self.on_rubbers, h=cup.seat, t=cup.thickness, M_u=self.further
        )
        tension = evaluate(_BOLT_TENSION, N=loads.pull, M_s=moment, d_s=cup.spacer)
        area = cup.bolt.stress_area
        return bolt_modes(
            cup.item, self.cases, stress_area=area, grade=cup.grade, tension=tension, shear=loads.shear
        )

    def plate(self, cup: Cup) -> list[Mode]:
        sizes = {"a": cup.bore / 2, "b": cup.hole / 2, "c": cup.rubber / 2, "t": cup.thickness}
        force = evaluate(_AS_FORCE, N=self.loads.pull, M=self.loads.moment, **sizes)
        stress = derive(
            "sigma = s_b + s_r",
            "MPa",
            "Hoop stress at the hole",
            s_b=evaluate(PLATE_BENDING, F_e=force, nu=self.metal.poisson, **sizes),
            s_r=evaluate(_PLATE_RING, P=self._squeeze(cup), **sizes),
        )
        heated = sizes["a"] - sizes["b"] - cup.weld < max(2 * cup.thickness, _HEATED)
        allowed, method = strengths(self.metal, welded=heated), "Elastic stress at the edge of the hole"
        return self.cases.strength(cup.item, "plate", stress, allowed, method)

    def by_size(self, cup: Cup) -> Iterator[tuple[Sequence[str], Mode]]:
        """Every mode, with the sizes that mend it, the best first."""
        cases, metal, loaded = self.cases, self.metal, cup.loaded
        is_held = math.sqrt(2) * cup.wall < cup.thickness
        for sizes, modes in (
            (["bolt"], self.bolt(cup)),
            (["thickness"], self.plate(cup)),
            (["thickness", "wall"], loaded.ring(cases, metal)),
            (["wall", "thickness"] if is_held else ["thickness"], loaded.wall(cases, metal)),
            (["wall"], loaded.scarfs(cases, metal)),
            (["weld"], weld_modes(cup.item, cases, loaded.in_fillets(cup.weld), metal)),
        ):
            yield from ((sizes, mode) for mode in modes)
