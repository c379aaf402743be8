"""The strength of trolleys, after Tatarevičová (CTU in Prague, 2016), and the torque for their bolts."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from sparsmith.catalog.files import read_data
from sparsmith.design.units import GRAVITY
from sparsmith.extend import (
    Cases,
    Mode,
    Operand,
    Term,
    derive,
    evaluate,
    fillet_stress,
    given,
    known,
    strengths,
    usage,
    weld_modes,
)
from sparsmith.strength import beams, pins
from sparsmith.strength.bolts import FRICTION_PRELOAD, Tightening, tighten
from sparsmith.strength.levers import CRUSH_LENGTH, CRUSH_STRENGTH, CRUSH_YIELD, WEB_CRIPPLING
from sparsmith_parts.whiffletree.sizing.criteria import Criteria
from sparsmith_parts.whiffletree.sizing.trolleys import SLOT_PLAY, ClampTrolley, SaddleTrolley, Trolley

_THESIS = "Tatarevičová 2016"
LEAST_PRELOAD: float = read_data("rigging")["workshop"]["least_preload"]
_PROBE = 1e9
"""N: a load so high that no bolt is at its least preload."""
_NOTHING = 1e-30
"""N: the capacity of a trolley that fails under its least preload alone. Loads are divided by it."""


def _load(force: float) -> Term:
    return known("F", force, "N", "Load on the trolley, with its own weight")


def _side_force(criteria: Criteria, force: float) -> Term:
    title = "Force along the lever from a leaning hanger"
    return derive("H = F * sin(lean)", "N", title, F=_load(force), lean=criteria.design.trolleys.lean)


def _least_preload(criteria: Criteria, trolley: Trolley) -> float:
    return LEAST_PRELOAD * criteria.grade_of(trolley).yield_strength * trolley.bolt.stress_area


def slip_factor(criteria: Criteria) -> Term:
    """The design's own, or more where the two plates would slip at ultimate load and the lowest preload."""
    factors = {"k_s": criteria.design.trolleys.slip_factor, "j": criteria.design.safety_factor}
    title = "Factor against slip, on one plate"
    return derive("k = max(k_s, j * k_t / 2)", "", title, k_t=criteria.design.trolleys.scatter, **factors)


def preload(criteria: Criteria, trolley: Trolley, force: float) -> Term:
    """Of each bolt. A clamp holds its load by friction; a saddle holds only a leaning hanger's side force."""
    keys = criteria.design.trolleys
    if isinstance(trolley, ClampTrolley):
        needed = evaluate(FRICTION_PRELOAD, k=slip_factor(criteria), F=_load(force), f=keys.friction, i=4)
    else:
        # Two bolts, each pressing on the channels' upper and lower faces.
        needed = evaluate(FRICTION_PRELOAD, k=1, F=_side_force(criteria, force), f=keys.friction, i=4)
    least = _least_preload(criteria, trolley)
    return needed if needed.values >= least else known("Q", least, "N", "Least preload that is worth setting")


def tightening(criteria: Criteria, trolley: Trolley, force: float) -> Tightening:
    """The torque to set on each bolt, and the stresses from it."""
    keys, needed = criteria.design.trolleys, preload(criteria, trolley, force).step()
    return tighten(trolley.bolt, needed, keys.thread_friction, keys.friction)


def squeeze(criteria: Criteria, trolley: ClampTrolley, force: float) -> Term:
    """The greatest force with which the plates press on the tube."""
    nominal = derive("N = 4 * Q", "N", "Clamp force", Q=preload(criteria, trolley, force))
    return criteria.tightest("N", "N", nominal)


def wall_strength(criteria: Criteria, trolley: ClampTrolley, rooms: tuple[float, float]) -> Term:
    """The squeeze that the tube bears, with so much free tube on each side of the plates."""
    tube = trolley.tube
    length = evaluate(
        CRUSH_LENGTH, w=trolley.length, room_a=rooms[0], room_b=rooms[1], r=tube.outer_radius, B=tube.width
    )
    wall: dict[str, Operand] = {"l_b": length, "t": tube.wall, "r": tube.outer_radius}
    folding = evaluate(CRUSH_YIELD, Fty=criteria.metal_of(tube).step("yield_strength"), **wall)
    return evaluate(CRUSH_STRENGTH, R_p=folding, B=tube.width, E=criteria.metal.modulus, **wall)


def dowel_stress(force: Operand, diameter: float, gap: float, thickness: float) -> Term:
    """The Tresca stress in a dowel between plates `gap` apart, with the load at one point in the middle."""
    arm = evaluate(pins.BENDING_ARM, b=thickness, g=gap / 2, gamma=0, a=0)
    bending = evaluate(pins.BENDING_STRESS, M=evaluate(pins.BENDING_MOMENT, F=force, arm=arm), d=diameter)
    return evaluate(beams.TRESCA, sigma=bending, tau=evaluate(pins.DOUBLE_SHEAR, F=force, d=diameter))


def plate_pressure(preload: Operand, length: float, flat: float) -> Term:
    """Between a plate and the tube's flat side. Each plate takes the force of all four bolts."""
    return derive("p = 4 * Q / (w * flat)", "MPa", "Pressure under a plate", Q=preload, w=length, flat=flat)


def _clamp_modes(
    criteria: Criteria, trolley: ClampTrolley, force: float, item: str, cases: Cases
) -> Iterator[Mode]:
    mode = partial(cases.mode, item)
    tube, load, bolt_force = trolley.tube, _load(force), preload(criteria, trolley, force)
    allowed = given("p_a", criteria.design.trolleys.pressure, "MPa", "Allowed pressure", _THESIS)
    flat = tube.height - 2 * tube.outer_radius
    yield mode("plate pressure", plate_pressure(bolt_force, trolley.length, flat), allowed, _THESIS)

    title = "Moment in a plate, from two bolts e beyond the flat's edge"
    moment = derive("M = 2 * Q * e", "N·mm", title, Q=bolt_force, e=trolley.bolt_height - flat / 2)
    nominal = evaluate(beams.RECTANGLE_BENDING, M=moment, b=trolley.length, h=trolley.thickness)
    bending = criteria.tightest("sigma", "MPa", nominal)
    yield mode("plate bending", bending, criteria.plate_of(trolley).step("yield_strength"), "Beam theory")

    dowel = read_data("rigging")["dowel"]
    strength = given("Re", dowel["yield_strength"], "MPa", "Yield strength of the dowel", dowel["source"])
    stress = cases.ultimate(dowel_stress(load, trolley.pin, tube.width, trolley.thickness))
    yield mode("dowel bending and shear", stress, strength, f"{_THESIS}; no yield at ultimate load")
    bearing = evaluate(pins.FORK_BEARING, F=load, b=trolley.thickness, d=trolley.pin)
    yield mode("dowel bearing", bearing, allowed, _THESIS)
    # With the dowel 1.5 diameters from the edge, the plate yields in bearing before it shears out.
    method = "Nominal stress; no yield at ultimate load"
    yield mode(
        "plate bearing", cases.ultimate(bearing), criteria.plate_of(trolley).step("yield_strength"), method
    )


def _saddle_modes(
    criteria: Criteria, trolley: SaddleTrolley, force: float, item: str, cases: Cases
) -> Iterator[Mode]:
    plate, load, side = criteria.plate_of(trolley), _load(force), _side_force(criteria, force)
    thickness, radius, lean = trolley.thickness, trolley.end_radius, criteria.design.trolleys.lean

    def nominal(name: str, stress: Term) -> Mode:
        """Of yield and rupture, only the one with the lower margin is worth a line."""
        yielding, rupture = cases.strength(item, name, stress, strengths(plate, welded=True), "")
        level, mode = ("yield", yielding) if yielding.usage >= rupture.usage else ("ultimate", rupture)
        return replace(mode, name=name, method=f"Nominal stress, {level}")

    pull = derive("V = F * cos(lean)", "N", "Force square to the lever", F=load, lean=lean)
    moment = derive("M = H * l", "N·mm", "Moment at the welds", H=side, l=trolley.arm + trolley.grip / 2)
    weld = fillet_stress(throat=trolley.throat, length=trolley.width, pull=pull, shear=side, moment=moment)
    yield from weld_modes(item, cases, weld, plate)

    title = "Moment where the taper starts"
    neck = derive("M = H * l", "N·mm", title, H=side, l=trolley.arm - trolley.shoulder)
    for name, bending, width in (("hanger plate", moment, trolley.width), ("hanger neck", neck, 2 * radius)):
        stress = evaluate(beams.RECTANGLE_BENDING, M=bending, b=thickness, h=width)
        section: dict[str, Operand] = {"w": width, "t": thickness, "sigma": stress}
        yield nominal(
            name, derive("s = F / (w * t) + sigma", "MPa", "Tension and bending", F=load, **section)
        )
    title = "Shear-out beside the hole, as a von Mises stress"
    tear = derive(
        "s = sqrt(3) * F / (2 * (e - d / 2) * t)", "MPa", title, F=load, e=radius, d=trolley.pin, t=thickness
    )
    yield nominal("hanger hole", tear)
    yield nominal("hanger bearing", evaluate(pins.BEARING, F=load, d=trolley.pin, t=thickness))

    bolt_force = criteria.tightest("Q", "N", preload(criteria, trolley, force))
    total = derive("N = F + 2 * Q_max", "N", "Force between pad and channels", F=load, Q_max=bolt_force)
    web = trolley.channel.web
    moment = derive("M = N * (g + t_w) / 4", "N·mm", "Moment across the gap", N=total, g=trolley.gap, t_w=web)
    solid = trolley.length - trolley.width - SLOT_PLAY - 2 * trolley.bolt.clearance_hole
    stress = evaluate(beams.RECTANGLE_BENDING, M=moment, b=solid, h=trolley.pad_thickness)
    yield nominal("pad bending", stress)
    bearing = derive("p = N / (2 * t_w * l)", "MPa", "Stress in the webs", N=total, t_w=web, l=trolley.length)
    yielding = criteria.metal_of(trolley.channel).step("yield_strength")
    depth = trolley.channel.height - 2 * trolley.channel.flange
    allowed = evaluate(
        WEB_CRIPPLING, l=trolley.length, h=depth, t=web, Fty=yielding, E=criteria.metal.modulus
    )
    yield cases.mode(item, "web bearing", cases.ultimate(bearing), allowed, "Yield or crippling of the webs")


def trolley_modes(
    criteria: Criteria, trolley: Trolley, force: float, item: str = "", case: str = ""
) -> Iterator[Mode]:
    """Every check of a trolley under `force`. The tube's walls belong to the lever's checks."""
    stress = criteria.tightest("sigma_e", "MPa", tightening(criteria, trolley, force).stress)
    cases = criteria.cases(case)
    method = f"Tension and torsion while tightening ({_THESIS})"
    yield cases.mode(item, "bolt", stress, criteria.grade_of(trolley).step("yield_strength"), method)
    if isinstance(trolley, ClampTrolley):
        yield from _clamp_modes(criteria, trolley, force, item, cases)
    else:
        yield from _saddle_modes(criteria, trolley, force, item, cases)


def _crushing(criteria: Criteria, trolley: ClampTrolley, force: float) -> float:
    """The usage of the tube's walls. An end trolley may have no tube to spare on its outer side."""
    strength = wall_strength(criteria, trolley, (0, math.inf))
    return float(squeeze(criteria, trolley, force).values / strength.values)


def crushing_load(criteria: Criteria, trolley: ClampTrolley) -> float:
    """The load whose grip crushes the tube. Neither this clamp nor a shorter one has a greater capacity."""
    return _PROBE / _crushing(criteria, trolley, _PROBE)


@dataclass(frozen=True, eq=False)
class Rated:
    """A trolley with its mass, and the load that it and the tube under it bear."""

    criteria: Criteria
    trolley: Trolley
    mass: float

    def _usage(self, force: float) -> float:
        usages = [float(usage(trolley_modes(self.criteria, self.trolley, force)))]
        if isinstance(self.trolley, ClampTrolley):
            usages.append(_crushing(self.criteria, self.trolley, force))
            usages.append(force / self.trolley.turnbuckle.rating("eye").force)
        return max(usages)

    @cached_property
    def capacity(self) -> float:
        """Every stress grows in step with the load, once the preload is above its least value."""
        force = _PROBE / self._usage(_PROBE) * (1 - 1e-9)
        if preload(self.criteria, self.trolley, force).values > _least_preload(self.criteria, self.trolley):
            return force
        for _ in range(4):
            if (used := self._usage(force)) <= 1:
                return force
            # Stresses from the least preload do not fall with the load, so step down further.
            force /= 1.2 * used
        return _NOTHING

    def load(self, pull: float) -> float:
        """The trolley's own weight is added whichever way it acts."""
        return abs(pull) + GRAVITY * self.mass
