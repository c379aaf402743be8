"""A telescopic unit sized for the ground loads of its own drop test: absorber, tubes, then fittings."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from sparsmith.catalog.bolts import usual_bolts
from sparsmith.catalog.metals import Metal, find_metal
from sparsmith.catalog.telescope import leg_stock, practice, round_down, round_sizes
from sparsmith.catalog.tubes import TubeSize, TubeStock
from sparsmith.checks import Verification
from sparsmith.design.shown import bare, shown
from sparsmith.design.units import round_up
from sparsmith.errors import DesignError
from sparsmith.joints.coil import choose_coil
from sparsmith.joints.telescope import HEADROOM, LEAST_GAP, UP, Telescope, UnitLoads
from sparsmith.joints.telescope_parts import masses_of, oil_volume, stock_of
from sparsmith.joints.telescope_tubes import Array
from sparsmith.joints.torque_links import TorqueLinks, choose_links, hinge_pins
from sparsmith.loads.absorber import Setting, Telescopic, Tuner
from sparsmith.loads.ground import GroundCase, decisive
from sparsmith.loads.landing import DropTests, Undercarriage
from sparsmith.open_points import OpenPoint
from sparsmith.sizing.modes import Mode, passes
from sparsmith.sizing.stock import lightest, offered

_ENDS = 80.0
"""The length that plug, cap and the outer halves of both bearings take, for the first layout."""
_OVERLAP = (0.18, 0.33)
"""The least and the most between the bearings, as shares of the leg's length."""
_WIDEST_GAP = 14.0
_PISTONS_TRIED, _MOST_COMPLETED, _ENOUGH_PASSED = 7, 6, 2
_STEEPEST = 35.0


@dataclass(frozen=True, eq=False)
class Demand:
    """What the leg asks of its unit, whose axes `joints.telescope` describes.

    The rows of `axes` are the unit's x, y and z in the wheel's axes, and `wheel` is the wheel's centre in the
    unit's, extended. `length` runs from the cap's top to the foot plug's lower face. The cylinder is held
    down to the depth `held`, and the collar stays below `clear`. `also` gives further modes that choose it.
    `fits` gives those of a complete unit, such as the room beside the tyre.
    `steering` is a limit torque about the leg, which acts with the greatest load at rest.
    """

    rig: Undercarriage
    absorber: Telescopic
    metal: Metal
    length: float
    axes: Array
    wheel: Array
    materials: Mapping[str, object] = field(default_factory=dict)
    held: float = 0.0
    clear: float = 0.0
    above: float = 0.0
    steering: float = 0.0
    stock: TubeStock | None = None
    also: Callable[[Telescope], Iterable[Mode]] = lambda unit: ()
    fits: Callable[[Telescope], Iterable[Mode]] = lambda unit: ()

    @property
    def reach(self) -> float:
        return -float(self.wheel[2])

    @property
    def ratio(self) -> float:
        """How far the axle rises for each mm of stroke."""
        return float(self.axes[2, 2])

    @property
    def _inside(self) -> float:
        """For the overlap and twice the stroke."""
        return self.length - _ENDS - HEADROOM[self.absorber.type == "oleo"]

    @property
    def longest_stroke(self) -> float:
        given = self.absorber.overlap
        overlap = max(_OVERLAP[0] * self.reach, 70) if given == "auto" else given
        return min((self._inside - overlap) / 2, self.length - _ENDS - max(self.held, self.clear))

    def overlap(self, stroke: float) -> float:
        if self.absorber.overlap != "auto":
            return self.absorber.overlap
        return round_down(max(min(self._inside - 2 * stroke, _OVERLAP[1] * self.reach), 70), 5)

    def friction(self, stroke: float, travel: Array) -> Array:
        """The bearings' friction under a vertical load, as a share of it."""
        force, span = self.axes[:, 2], self.overlap(stroke) + travel
        lower = self.length - stroke - _ENDS / 2

        def pressed(depth: Array | float) -> Array:
            lever = self.wheel + (travel + depth)[:, None] * UP
            return np.asarray(np.linalg.norm(np.cross(lever, force)[:, :2], axis=1) / span)

        return practice("friction") * (pressed(lower) + pressed(lower - span)) / self.ratio

    def loads(self, tests: DropTests) -> UnitLoads:
        ground = tests.ground
        cases = self.cases(tests)
        force = np.array([case.force for case in cases]) @ self.axes.T
        moment = np.array([case.moment(ground.lever) for case in cases]) @ self.axes.T
        moment += np.cross(self.wheel + self.reach * UP, force)
        moment[-1, 2] += math.copysign(self.steering, moment[-1, 2])
        strokes = np.array([case.travel for case in cases]).T / self.ratio
        return UnitLoads(ground.factors(cases, fitting=True), force, moment, self.reach, strokes)

    def cases(self, tests: DropTests) -> list[GroundCase]:
        """The cases that can govern, and last the steering. A lesser load may act on a longer leg."""
        by_travel: dict[tuple[float, float], list[GroundCase]] = {}
        for case in tests.ground.cases:
            by_travel.setdefault(case.travel, []).append(case)
        cases = [case for each in by_travel.values() for case in decisive(each)]
        if self.steering:
            travel = 0.0, tests.spring.stroke
            cases.append(GroundCase("steering", "", self.rig.static_load, rolling=True, travel=travel))
        return cases


@dataclass(frozen=True, eq=False)
class Strut:
    """A sized unit with its drop tests."""

    demand: Demand
    setting: Setting
    unit: Telescope
    warnings: Sequence[str] = ()

    @property
    def tests(self) -> DropTests:
        return self.setting.tests

    def modes(self) -> list[Mode]:
        return [*self.tests.modes(self.demand.absorber.max_load_factor), *self.unit.modes()]

    @property
    def masses(self) -> list[tuple[str, float, float, bool]]:
        """Each part's name, its mass in kg, the depth of its middle, and whether it moves with the piston."""
        return masses_of(self.unit)

    def stroke_under(self, load: float) -> float:
        """At rest, under a vertical load. The gas has had time to cool."""
        force, unit = load * self.demand.ratio, self.unit
        if not unit.gas:
            return self.setting.law.travel_at(force)
        squeezed = (unit.gas.pressure + 0.1013) / (force / unit.gas_area + 0.1013)
        return min(max(unit.gas.volume / unit.gas_area * (1 - squeezed), 0.0), unit.stroke)

    @property
    def static_extension(self) -> float:
        """The piston that shows under the greatest load at rest."""
        return self.unit.stroke - self.stroke_under(self.demand.rig.static_load)

    @property
    def verifications(self) -> list[Verification]:
        """The bearings' forces again, by solving the piston's equilibrium as a system of equations."""
        unit, loads = self.unit, self.unit.loads
        found = unit.bearing_forces[1].values
        end, case = np.unravel_index(np.argmax(found), np.shape(found))
        stroke, force = loads.strokes[end, case], loads.force[case]
        radius, half = unit.links.knee(stroke), unit.links.spread(stroke) / 2
        points: list[Any] = [(0, 0, -unit.lower_bearing)] * 2 + [
            (0, 0, stroke + unit.overlap - unit.lower_bearing)
        ] * 2
        points += [(0, 0, 0), (radius, 0, -unit.collar_top - unit.links.thickness / 2 - half)]
        ways = np.eye(3)[[0, 1, 0, 1, 2, 1]]
        scale = np.array([*[unit.amplification[case]] * 2, 1.0])
        moment = loads.moment[case] + np.cross((stroke - loads.reach) * UP, force)
        system = np.hstack([ways, np.cross(np.array(points, float), ways)]).T
        reactions = np.linalg.solve(system, -np.concatenate([force * scale, moment * scale]))
        name, method = "Force on the lower bearing", "six equations of the piston's equilibrium"
        solved = Verification.relative(
            name, float(np.max(found)), math.hypot(*reactions[:2]), 1e-6, "N", method
        )
        return [*self.tests.verifications, solved]

    @property
    def open_points(self) -> list[OpenPoint]:
        points, unit = list(self.tests.open_points), self.unit
        if self.demand.absorber.type == "table" and not unit.element:
            doubt = (
                f"The tabled spring is taken to fit in Ø{bare(unit.piston.bore - 2):.0f} × "
                f"{shown(unit.spring_room):.0f}, and its mass is left out."
            )
            points.append(OpenPoint(doubt, "absorber.element_diameter, element_length and element_mass"))
        return points

    @property
    def sizes(self) -> dict[str, str]:
        unit, links, (outer, inner) = self.unit, self.unit.links, stock_of(self.unit)
        absorber = f"stroke {shown(unit.stroke)}, {shown(self.static_extension):.0f} showing at rest"
        if gas := unit.gas:
            absorber += f"; {shown(gas.pressure, 'MPa'):.2f} extended, orifice Ø{bare(gas.orifice):.2f}"
        if coil := unit.coil:
            absorber += f"; {shown(coil.rate, 'N/mm')}, wire Ø{bare(coil.wire)}, {coil.coils + 2:.1f} coils"
        return {
            self.demand.absorber.type: absorber,
            "cylinder": f"{outer}, {unit.metal.name}",
            "piston": f"{inner}, {unit.metal.name}; bearings {shown(unit.overlap)} apart",
            "torque links": f"{shown(links.length)} long, {shown(links.thickness)} thick, "
            f"{links.metal.name}; pins Ø{bare(links.pin.diameter)}, knee bolt {links.bolt.name}",
        }

    @property
    def values(self) -> dict[str, Any]:
        unit, (outer, inner) = self.unit, stock_of(self.unit)
        values: dict[str, Any] = {"stroke": unit.stroke, "static_extension": self.static_extension}
        values |= {"cylinder": list(outer), "piston": list(inner), "overlap": unit.overlap}
        values |= {"preload": unit.preload, "efficiency": self.tests.limit.efficiency}
        if gas := unit.gas:
            values |= {"pressure": gas.pressure, "gas_volume": gas.volume, "orifice": gas.orifice}
            values["oil_volume"] = oil_volume(unit)
        if coil := unit.coil:
            values |= {
                "rate": coil.rate,
                "wire": coil.wire,
                "coils": coil.coils + 2,
                "free_length": coil.free,
            }
        return values


def _finished(size: TubeSize, outside: bool, inside: bool) -> TubeSize:
    finish = practice("finish")
    return TubeSize(size.od - 2 * finish * outside, size.wall - finish * (outside + inside))


def _with_tubes(unit: Telescope, demand: Demand, piston: TubeSize, cylinder: TubeSize) -> Telescope:
    """With a spring that fits, and bearings as long as their pressure asks."""
    unit = replace(unit, piston=piston, cylinder=cylinder)
    if demand.absorber.type == "coil":
        rate, strength = (unit.greatest - unit.preload) / unit.stroke, demand.absorber.wire_strength
        spring = choose_coil(rate, unit.preload, unit.stroke, piston.bore, unit.spring_room - 8, strength)
        unit = replace(unit, coil=spring)
    for _ in range(3):
        limit, bearable = unit.loads.cases.is_limit, practice("bearing_pressure") * piston.od / 1.02
        upper, lower = (
            np.max(force.values, where=limit, initial=0) / bearable for force in unit.bearing_forces
        )
        head = round_up(min(max(upper, 0.3 * piston.od), 2 * piston.od))
        gland = round_up(min(max(lower, 0.4 * piston.od, 21), 2 * piston.od))
        unit = _with_collar(replace(unit, head=head, gland=gland), unit.collar_wall)
    return unit


def _with_collar(unit: Telescope, wall: float) -> Telescope:
    unit = replace(unit, collar_wall=wall)
    boss = round_down(min(0.7 * unit.collar_diameter, unit.foot_diameter - 4))
    links = replace(
        unit.links, radius=unit.collar_diameter / 2, collar=unit.mouth - unit.collar_top, boss=boss
    )
    return replace(unit, links=links)


def _with_fittings(unit: Telescope) -> Telescope:
    """The links' thickness moves the collar and the collar the links, so both are chosen twice."""
    loads = unit.loads
    for _ in range(2):
        unit = replace(unit, links=choose_links(unit.links, loads.cases, unit.torque, loads.strokes))
        unit = lightest(
            (_with_collar(unit, wall) for wall in round_sizes(3, 16, 0.5)), Telescope.collar_modes
        )
    unit = lightest((replace(unit, cap=cap) for cap in round_sizes(4, 14)), Telescope.cap_modes)
    return lightest((replace(unit, stem=stem) for stem in round_sizes(10, 30)), Telescope.stem_modes)


def _worst(modes: Iterable[Mode]) -> float:
    return max([1.0, *(float(mode.usage.max()) for mode in modes)])


def _candidates(
    unit: Telescope, demand: Demand, cylinder_modes: Callable[[Telescope], Iterable[Mode]]
) -> Iterator[Telescope]:
    """For the lightest few pistons that pass, each of another diameter, the lightest cylinders that do."""
    absorber, stock, gap = demand.absorber, (demand.stock or leg_stock()).sizes, LEAST_GAP[unit.is_oleo]
    cylinders = [_finished(size, False, True) for size in offered(absorber.cylinder, stock)]
    widest = math.inf if "auto" not in (absorber.piston, absorber.cylinder) else _WIDEST_GAP

    def round_it(piston: TubeSize) -> list[TubeSize]:
        return [each for each in cylinders if gap <= (each.bore - piston.od) / 2 <= widest and each.wall >= 1]

    pistons = [_finished(size, True, unit.is_oleo) for size in offered(absorber.piston, stock)]
    pistons = [each for each in pistons if each.bore >= 20 and each.wall >= 1.3 and round_it(each)]
    if not pistons:
        remedy = (
            f"The cylinder's bore must be {shown(2 * gap)} to {shown(2 * _WIDEST_GAP)} wider than the "
            f"piston, which needs a bore of {shown(21)} and a wall of {shown(1.5)}."
        )
        key = "stock" if absorber.piston == absorber.cylinder == "auto" else "absorber.piston"
        raise DesignError(key, "no piston and cylinder fit each other", remedy)

    passing: dict[float, TubeSize] = {}
    usages = {}
    for piston in pistons:
        if piston.od not in passing and len(passing) < _PISTONS_TRIED:
            usages[piston] = _worst(_with_tubes(unit, demand, piston, round_it(piston)[0]).piston_modes())
            if usages[piston] <= 1:
                passing[piston.od] = piston
    for piston in list(passing.values()) or [min(usages, key=usages.__getitem__)]:
        for od in dict.fromkeys(each.od for each in round_it(piston)):
            walls = (each for each in round_it(piston) if each.od == od)
            trials = (_with_tubes(unit, demand, piston, cylinder) for cylinder in walls)
            yield lightest(trials, cylinder_modes)


def _mass(unit: Telescope) -> float:
    return sum(row[1] for row in masses_of(unit))


def _sized(unit: Telescope, demand: Demand) -> Telescope:
    """The fittings take long to size, so pairs of tubes are completed only until a few have passed."""

    own = cache(lambda each: [*each.cylinder_modes(), *each.port_modes()])
    further = cache(lambda each: list(demand.also(each)))

    def cylinder_modes(each: Telescope) -> Iterator[Mode]:
        yield from own(each)
        yield from further(each)

    def promise(each: Telescope) -> tuple[float, float, float]:
        return _worst(cylinder_modes(each)), _worst(demand.fits(each)), _mass(each)

    complete = []
    for pair in sorted(_candidates(unit, demand, cylinder_modes), key=promise)[:_MOST_COMPLETED]:
        each = _with_tubes(_with_fittings(pair), demand, pair.piston, pair.cylinder)
        if not passes(demand.fits(each)):
            # A longer collar can be thinner.
            each = _with_fittings(replace(each, least_collar=round_up(0.75 * pair.cylinder.od)))
        complete.append((_worst([*each.modes(), *demand.also(each), *demand.fits(each)]), _mass(each), each))
        if sum(row[0] <= 1 for row in complete) == _ENOUGH_PASSED:
            break
    return min(complete, key=lambda row: row[:2])[2]


def _set(unit: Telescope, demand: Demand, setting: Setting) -> Telescope:
    law = setting.law
    return replace(
        unit,
        stroke=law.stroke,
        overlap=demand.overlap(law.stroke),
        loads=demand.loads(setting.tests),
        links=replace(unit.links, stroke=law.stroke),
        preload=float(law.force[0]),
        greatest=float(law.force[-1]),
        gas=setting.gas,
    )


def _first(demand: Demand, setting: Setting, piston: TubeSize) -> Telescope:
    absorber, materials = demand.absorber, demand.materials
    light = find_metal(absorber.light_material, materials, "absorber.light_material")
    pins = find_metal(absorber.pin_material, materials, "absorber.pin_material")
    steel, loads = demand.metal.in_thickness(), demand.loads(setting.tests)
    links = TorqueLinks(setting.stroke, 40, 32, 50, light, steel, pins, hinge_pins()[0], usual_bolts(6)[0])
    element = absorber.element_diameter or 0.0, absorber.element_length or 0.0, absorber.element_mass or 0.0
    unit = Telescope(
        demand.length,
        0,
        0,
        piston,
        piston,
        demand.metal,
        light,
        loads,
        links,
        0,
        0,
        demand.held,
        demand.above,
    )
    return _set(replace(unit, element=element if element[0] else None, collar_wall=4.0), demand, setting)


def choose_strut(demand: Demand) -> Strut:
    """An oleo's force depends a little on its piston's size, so its orifice is then found again."""
    if demand.ratio < math.cos(math.radians(_STEEPEST)):
        lean = math.degrees(math.acos(max(demand.ratio, -1)))
        raise DesignError(
            "leg", f"leans by {lean:.0f}°, and would bind", f"Keep it within {_STEEPEST:g}° of upright."
        )
    if not demand.metal.weldable:
        raise DesignError("material", "cannot be welded", "Choose a weldable steel.", demand.metal.name)
    guess = math.sqrt(demand.rig.weight) * 0.85
    tuner = Tuner(demand.rig, demand.absorber, demand.ratio, demand.friction, TubeSize(guess, guess / 16))
    setting = tuner.choose(demand.longest_stroke)
    unit = _first(demand, setting, tuner.piston)
    for attempt in range(4):
        unit = _sized(unit, demand)
        if unit.is_oleo and unit.piston != tuner.piston:
            tuner = replace(tuner, piston=unit.piston)
            setting = tuner.choose(demand.longest_stroke, setting.stroke)
            unit = _with_fittings(_set(unit, demand, setting))
        elif attempt:
            break
        if passes([*unit.modes(), *demand.also(unit)]):
            break
    warnings = []
    if not passes(setting.tests.modes(demand.absorber.max_load_factor)[:2]):
        warnings.append(
            f"A stroke of {shown(unit.stroke)} cannot absorb the landing. {tuner.remedy(unit.stroke)}"
        )
    return Strut(demand, setting, unit, warnings)
