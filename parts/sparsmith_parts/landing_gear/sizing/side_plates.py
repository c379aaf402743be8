"""The airframe's side of the pivot and the lock: two flat plates, each bolted in shear to a rib.

Plate axes: x runs from the pivot to the lock, with the gear down.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, cast

import numpy as np

from sparsmith.catalog.bolts import usual_bolts
from sparsmith.catalog.gear_practice import PRACTICE
from sparsmith.catalog.plates import plate_thicknesses
from sparsmith.extend import (
    UNITY,
    Formula,
    Mode,
    Term,
    Thread,
    Values,
    bare,
    bearing_mode,
    bolt_grade,
    bolt_modes,
    evaluate,
    find_thread,
    grid,
    known,
    lightest_in_grid,
    offered,
    passes,
    round_up,
    shop_step,
    shown,
    strengths,
)
from sparsmith.solvers.linkage import Points
from sparsmith_parts.landing_gear import spec
from sparsmith_parts.landing_gear.sizing.basis import Basis
from sparsmith_parts.landing_gear.sizing.hinges import Hinge, fork_modes, half_length, hinge_modes, size_hinge
from sparsmith_parts.landing_gear.sizing.layout import NORMAL, spatial
from sparsmith_parts.landing_gear.sizing.shop import rounded_up
from sparsmith_parts.landing_gear.sizing.statics import Wrench, pure_force
from sparsmith_parts.landing_gear.sizing.tubes import NoRoomError, Size, Tube, lightest_assembly

_LEAST_BOLT = 5.0
_WIDEST = 1.5
_NET_AREA = Formula("A = (b - d) * t", "mm²", "Net section", dict.fromkeys("bdt", "mm"))
_NET_MODULUS = Formula("W = t * (b**3 - d**3) / (6 * b)", "mm³", "Net modulus", dict.fromkeys("bdt", "mm"))
_NET_STRESS = Formula("sigma = abs(N) / A + abs(M) / W", "MPa", "Stress at the edge")


@dataclass(frozen=True)
class SidePlates(Generic[Size]):
    """`width` is the plates'; both hinges have it as their cheeks' width."""

    pivot: Hinge[float]
    lock: Hinge[float]
    bolt: Thread
    lock_arm: float
    clearance: float
    width: Size

    @property
    def thickness(self) -> float:
        return float(self.pivot.cheek)

    @property
    def edge(self) -> float:
        return round_up(PRACTICE.bolt_edge * self.bolt.diameter)

    @property
    def gauge(self) -> Size:
        """From the centre line to each bolt."""
        return self.width / 2 - self.edge

    @property
    def rows(self) -> tuple[float, float]:
        """The x of each pair of bolts. They clear the pins' heads, and the sleeves as these swing."""
        head = self.bolt.across_corners / 2 + self.clearance
        pivot, lock = (
            round_up(max(hinge.sleeve, hinge.fitted.pin.envelope) / 2 + head)
            for hinge in (self.pivot, self.lock)
        )
        return -pivot, self.lock_arm + lock

    @property
    def ends(self) -> tuple[float, float]:
        return self.rows[0] - self.edge, self.rows[1] + self.edge

    @property
    def places(self: "SidePlates[float]") -> list[complex]:
        """Of the bolts, as x + iy, in the order of `bolt_forces`."""
        return [complex(row, side * self.gauge) for row in self.rows for side in (-1, 1)]


def threads_for(name: str, key: str) -> list[Thread]:
    return list(usual_bolts(_LEAST_BOLT)) if name == "auto" else [find_thread(name, key)]


def plate_loads(basis: Basis) -> tuple[Wrench, Wrench]:
    """What the pivot pin and the lock pin put on the two plates together, in plate axes."""
    axis = basis.layout.arm_axis
    axes = np.array([spatial(axis), spatial(1j * axis), NORMAL])
    return basis.statics.pivot.turned(axes), pure_force(basis.layout.lock, -basis.statics.lock_force).turned(
        axes
    )


def bolt_forces(basis: Basis, plates: SidePlates[Values], row: float) -> list[Points]:
    """The force x + iy on the two bolts of a row, by plate and case: the elastic method for a group."""
    pivot, lock = (load.sides(plates.pivot.span) for load in plate_loads(basis))
    centre = sum(plates.rows) / 2
    moment = -centre * pivot.imag + (plates.lock_arm - centre) * lock.imag
    # The four bolts are the corners of a rectangle, all equally far from its centre.
    arms = [row - centre + 1j * side * plates.gauge for side in (-1, 1)]
    return [((pivot + lock) + 1j * arm * moment / np.abs(arm) ** 2) / 4 for arm in arms]


def bolted_modes(
    basis: Basis, item: str, plate: str, force: Term, bolt: Thread, thickness: Values, edge: Values
) -> Iterator[Mode]:
    """A fitted bolt with `force` on each shear plane, and its bearing in a plate of the brackets."""
    cases, metals = basis.fittings, basis.metals
    yield from bolt_modes(
        item,
        cases,
        stress_area=bolt.stress_area,
        grade=bolt_grade(bolt, metals.bolts),
        shear=force,
        name="shear",
    )
    yield bearing_mode(
        plate,
        cases,
        force,
        diameter=bolt.diameter,
        thickness=thickness,
        edge=edge,
        metal=metals.brackets,
        name="bearing of the bolts",
    )


def _plate_modes(basis: Basis, plates: SidePlates[Values]) -> Iterator[Mode]:
    cases, metal = basis.fittings, basis.metals.brackets
    forces = {row: bolt_forces(basis, plates, row) for row in plates.rows}
    largest = known("V", np.abs(list(forces.values())).max(axis=(0, 1)), "N", "Force on the most loaded bolt")
    yield from bolted_modes(
        basis, "side plate bolts", "side plate", largest, plates.bolt, plates.thickness, plates.edge
    )
    hinges: list[Hinge[Values]] = [plates.pivot, plates.lock]
    centres = (0, plates.lock_arm)
    for hinge, load, x, row in zip(hinges, plate_loads(basis), centres, plates.rows, strict=True):
        item = f"side plate at the {hinge.name}"
        cheeks = replace(hinge, width=plates.width)
        yield from fork_modes(item, cases, cheeks, load, metal, 1, pull=True)
        below, above = forces[row]
        moment = (row - x) * (below + above).imag + plates.gauge * (below - above).real
        size = {"b": plates.width, "t": plates.thickness}
        stress = evaluate(
            _NET_STRESS,
            N=known("N", (below + above).real, "N", "Force from the nearer two bolts"),
            A=evaluate(_NET_AREA, d=np.maximum(hinge.pin, 2 * plates.bolt.diameter), **size),
            M=known("M", moment, "N·mm", "Moment from the nearer two bolts"),
            W=evaluate(_NET_MODULUS, d=hinge.pin, **size),
        )
        yield from cases.strength(item, "net section in bending", stress, strengths(metal), "elastic beam")


def side_plate_modes(basis: Basis, plates: SidePlates[Values]) -> Iterator[Mode]:
    """The arm's two hinges, and the plates that hold them."""
    for hinge, load in zip((plates.pivot, plates.lock), plate_loads(basis), strict=True):
        yield from hinge_modes(basis, hinge, load, basis.metals.arm)
    yield from _plate_modes(basis, plates)


def size_plates(basis: Basis, arm: Tube[float]) -> SidePlates[float]:
    """The plates with both their hinges, on the smallest bolts that serve."""
    design, metal, lock_arm = basis.design, basis.metals.brackets, basis.layout.lock_arm
    given, thicknesses = design.hinges.pivot, plate_thicknesses(design.plates)

    def half(bolt: Thread) -> float:
        return half_length(arm, bolt.head_height + max(design.linkage.clearance - shop_step(), 0))

    def hinge_for(name: str, keys: spec.Hinge, load: Wrench, bolt: Thread) -> Hinge[float]:
        return size_hinge(
            basis,
            name,
            keys,
            arm,
            half(bolt),
            load,
            basis.metals.arm,
            lambda hinge: fork_modes("side plate", basis.fittings, hinge, load, metal, 1, pull=True),
            lambda hinge: (
                metal.density / basis.metals.arm.density * hinge.width * (lock_arm + 9 * bolt.diameter)
            ),
            thicknesses,
            (
                round_up(PRACTICE.bolt_pitch * bolt.diameter)
                + 2 * round_up(PRACTICE.bolt_edge * bolt.diameter),
                math.inf,
            ),
        )

    def build(bolt: Thread) -> SidePlates[float]:
        at_pivot, at_lock = plate_loads(basis)
        pivot = hinge_for("pivot", given, at_pivot, bolt)
        keys = spec.Hinge(**dict(design.hinges.lock), cheek=pivot.cheek, width=given.width)
        lock = hinge_for("lock", keys, at_lock, bolt)
        least = max(pivot.width, lock.width)
        (width,) = grid(offered(given.width, np.unique(rounded_up(least * 1.03 ** np.arange(40)))), axes=2)
        problem = f"leaves no room to weld between sleeves of {bare(pivot.sleeve)} and {shown(lock.sleeve)}"
        plates = lightest_in_grid(
            SidePlates[Values](pivot, lock, bolt, lock_arm, design.linkage.clearance, width),
            width,
            partial(_plate_modes, basis),
            NoRoomError("linkage.lock_arm", problem, "Move the lock further from the pivot.", lock_arm),
            lock_arm >= (pivot.sleeve + lock.sleeve) / 2 + 3 * arm.wall,
        )
        return cast("SidePlates[float]", plates)

    def modes(plates: SidePlates[float]) -> Iterator[Mode]:
        yield from side_plate_modes(basis, plates)
        # Small bolts can be made to hold by a very wide plate, but larger ones are lighter. So such a plate
        # counts here as failing by a hair: it is taken only if nothing else holds.
        if plates.width > _WIDEST * max(plates.pivot.width, plates.lock.width):
            yield basis.fittings.mode("side plate", "width", known("R", math.nextafter(1, 2)), UNITY, "")

    def could_hold(bolt: Thread) -> bool:
        """Under a quarter of one plate's load, with the thickest plates, which lie furthest apart."""
        span = 2 * (half(bolt) + shop_step()) + max(offered(given.cheek, thicknesses))
        share = known("V", np.abs(sum(load.sides(span) for load in plate_loads(basis))) / 4)
        grade = bolt_grade(bolt, basis.metals.bolts)
        return passes(bolt_modes("", basis.fittings, stress_area=bolt.stress_area, grade=grade, shear=share))

    threads = threads_for(design.brackets.bolt, "brackets.bolt")
    # No bolt that fails under an eighth of the net force is worth trying.
    least = np.linalg.norm(basis.statics.knee.force[:, :2], axis=1).max() / 8
    able = [
        each
        for each in threads
        if each.stress_area * bolt_grade(each, basis.metals.bolts).yield_strength >= math.sqrt(3) * least
    ]
    able = able or threads[-1:]
    # Sizing the hinges is slow, so bolts that must fail get theirs only if no other passes.
    plates = lightest_assembly(sorted(able, key=lambda bolt: not could_hold(bolt)), build, modes)
    pivot, lock = (replace(hinge, width=plates.width) for hinge in (plates.pivot, plates.lock))
    return replace(plates, pivot=pivot, lock=lock)
