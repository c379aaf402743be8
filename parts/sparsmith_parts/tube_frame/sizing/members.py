"""The checks of the tubes, and of the frame as a whole."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from sparsmith.extend import (
    UNITY,
    Check,
    Formula,
    Index,
    Mask,
    Mode,
    Step,
    Term,
    Values,
    column_stress,
    derive,
    either,
    evaluate,
    given,
    known,
    short_column,
)
from sparsmith.joints import tube_splice
from sparsmith.solvers.frame_matrices import Floats
from sparsmith.strength import columns, tubes
from sparsmith_parts.tube_frame.sizing.layout import Forces, Layout, Tubing

FRAME = "Frame"
"""The item of the checks on the frame as a whole."""

# Beyond the sway load the check on sway fails; the floor only keeps the other figures finite.
SWAY = Formula("B = 1 / max(1 - j * r_s, 0.01)", "", "Amplification by sway of the frame")
_AXIAL = Formula("N = j * N_0", "N", "Axial force")
_SHEAR = Formula("V = j * B * V_0", "N", "Shear force")
_TORQUE = Formula("T = j * B * T_0", "N·mm", "Torque")
_MOMENT = Formula("M = j * B * M_0", "N·mm", "Bending moment")
_THRUST = Formula("P = max(-N, 0)", "N", "Compression")
_WALL_STRESS = Formula("sigma = max(M / W - N / A, 0)", "MPa", "Greatest compressive stress")
_BOW = Formula("eta = K * L / 1000 * A / W", "", "A bow of a thousandth, over the section's core radius")
_COLUMN_LOAD = Formula("P_c = F_c * A", "N", "Column strength")
_SQUASH_LOAD = Formula("P_y = min(Fty_w, F_cc) * A", "N", "Load at which the wall beside a weld gives way")
_WITH_SHEAR = Formula(
    "R_v = sqrt(R**2 + 3 * (tau / min((Fty_w + Ftu_w) / 2, Fty))**2)",
    "",
    "With shear: a tube that has yielded all round carries no thrust",
)
_BENDING_STRENGTH = Formula(
    "F_b = min(Ftu_w, F_cc, min(k, 4 / pi) * Fty)",
    "MPa",
    "Bending strength, at most that of a plastic hinge",
)
_COLUMN_RATIO = Formula("R_c = P / P_c", "", "Load over column strength")
_BENDING_RATIO = Formula("R_b = M / (W * F_b)", "", "Moment over bending strength")
_EULER_RATIO = Formula("R_e = P / (A * F_e)", "", "Load over Euler load")
_BEND_MOMENT = Formula("M_b = (M + e * sqrt(N**2 + V**2)) / k_b", "N·mm", "Moment that counts in the bend")
_BEND_TORQUE = Formula("T_b = T + e * V", "N·mm", "Torque in the bend")
_TRAVEL = Formula("u = B * u_0", "mm", "Deflection")

_BEND = "Von Mises stress, with the bend's distance from its node and the flattening of the tube"
_METHODS = {
    "yield": "Von Mises stress at limit load, against the near-weld yield strength",
    "combined stress": "Von Mises stress at ultimate load, against the near-weld strength",
    "column buckling": "Euler for a long column, and the short-column curve below it",
    "crushing": "A short strut's ends give way once they yield, beside their welds",
    "beam-column": "Linear interaction, with the largest moment amplified by 1 / (1 - P / Pe); then shear",
    "local buckling": "Wall of a round tube in compression and shear (AISC 360)",
    "slenderness": "The design's own limit",
    "bend, yield": _BEND,
    "bend": _BEND,
    "splice weld, yield": tube_splice.METHOD,
    "splice weld": tube_splice.METHOD,
}
_OUT_OF_BOUNDS = 1e3
_WITH_RESERVES = ("yield", "combined stress", "beam-column")


class SectionLoads(NamedTuple):
    axial: Term
    shear: Term
    torque: Term
    moment: Term


def _solved(forces: Forces, symbol: str, values: Floats, unit: str, title: str) -> Term:
    def source(at: Index) -> str:
        return f"frame analysis, at {'limit' if at(forces.cases.is_limit) else 'ultimate'} load"

    return known(symbol, values, unit, title, source)


def sway_ratio(forces: Forces) -> Term:
    return _solved(forces, "r_s", forces.sway, "", "Load over the frame's sway-buckling load")


def factored(forces: Forces, factor: Values, sway_at: Values | None = None) -> SectionLoads:
    """The forces times `factor`, amplified by the sway at that load, or else at the factor `sway_at`."""
    sway = evaluate(SWAY, j=factor if sway_at is None else sway_at, r_s=sway_ratio(forces))
    leaning = " with any from lean" if forces.lean else ""
    axial = _solved(forces, "N_0", forces.axial, "N", f"Axial force{leaning}, tension positive")
    shear = _solved(forces, "V_0", forces.shear, "N", "Resultant shear force")
    torque = _solved(forces, "T_0", forces.torque, "N·mm", "Torque")
    moment = _solved(forces, "M_0", forces.moment, "N·mm", f"Largest resultant moment{leaning}")
    return SectionLoads(
        evaluate(_AXIAL, j=factor, N_0=axial),
        evaluate(_SHEAR, j=factor, B=sway, V_0=shear),
        evaluate(_TORQUE, j=factor, B=sway, T_0=torque),
        evaluate(_MOMENT, j=factor, B=sway, M_0=moment),
    )


def tube_modes(layout: Layout, tubing: Tubing, forces: Forces) -> list[Mode]:
    """The modes of all tubes at once, on (..., tubes, cases), and so without an item."""
    design, cases, modulus = layout.design, forces.cases, layout.metal.step("modulus")
    tube = tubing.pick((..., None))
    yield_strength = layout.strength(tube, "yield_strength")
    weld_strength, weld_yield = (layout.strength(tube, key) for key in ("weld_strength", "weld_yield"))
    size = {"D": tube.od, "t": tube.wall}
    section = {"A": evaluate(tubes.AREA, **size), "W": evaluate(tubes.SECTION_MODULUS, **size)}

    def stresses(loads: SectionLoads) -> tuple[Term, Term]:
        tau = evaluate(tubes.SHEAR_STRESS, T=loads.torque, V=loads.shear, **section)
        sigma = evaluate(tubes.NORMAL_STRESS, N=loads.axial, M=loads.moment, **section)
        return evaluate(tubes.COMBINED_STRESS, sigma=sigma, tau=tau), tau

    limit_loads = factored(forces, 1.0)
    at_limit, _ = stresses(limit_loads)
    loads = factored(forces, cases.safety)
    at_ultimate, tau = stresses(loads)

    lengths, fixity = layout.frame.lengths[:, None], design.effective_length_factor
    column: dict[str, Term | Floats] = {"L": lengths, "rho": evaluate(tubes.GYRATION_RADIUS, **size)}
    slenderness, curve = evaluate(columns.SLENDERNESS, K=fixity, **column), short_column(layout.metal)
    strength = column_stress(modulus, yield_strength, slenderness, curve)
    euler = evaluate(columns.EULER_STRESS, E=modulus, s=slenderness)
    if fixity < 1:
        # Fixity puts a moment into the weak metal beside the welds. If that gives way, the ends are pins.
        bow = evaluate(_BOW, K=fixity, L=lengths, **section)
        fixed = evaluate(columns.FIRST_YIELD, Fcy=weld_yield, F_e=euler, eta=bow)
        pinned = column_stress(modulus, yield_strength, evaluate(columns.SLENDERNESS, K=1, **column), curve)
        at_ends = either(pinned.values > fixed.values, pinned, fixed)
        strength = either(at_ends.values < strength.values, at_ends, strength)
    least = forces.axial if forces.least is None else forces.least
    pushing = (
        loads.axial if forces.least is None else factored(forces._replace(axial=least), cases.safety).axial
    )
    thrust = evaluate(_THRUST, N=pushing)
    capacity = evaluate(_COLUMN_LOAD, F_c=strength, **section)
    beside_weld = evaluate(columns.LOCAL_BUCKLING, Ftu=weld_strength, Fcy=weld_yield, E=modulus, **size)
    squash = evaluate(_SQUASH_LOAD, Fty_w=weld_yield, F_cc=beside_weld, **section)
    is_short = squash.values < capacity.values

    ultimate = layout.strength(tube, "ultimate_strength")
    wall = evaluate(columns.LOCAL_BUCKLING, Ftu=ultimate, Fcy=yield_strength, E=modulus, **size)
    bending = evaluate(
        _BENDING_STRENGTH, Ftu_w=weld_strength, F_cc=wall, k=design.safety_factor, Fty=yield_strength
    )
    interaction = evaluate(
        columns.BEAM_COLUMN,
        R_c=evaluate(_COLUMN_RATIO, P=thrust, P_c=either(is_short, squash, capacity)),
        R_b=evaluate(_BENDING_RATIO, M=loads.moment, F_b=bending, **section),
        R_e=evaluate(_EULER_RATIO, P=thrust, F_e=euler, **section),
    )
    interaction = evaluate(
        _WITH_SHEAR, R=interaction, tau=tau, Fty_w=weld_yield, Ftu_w=weld_strength, Fty=yield_strength
    )
    local = evaluate(
        columns.LOCAL_INTERACTION,
        sigma=evaluate(_WALL_STRESS, M=loads.moment, N=pushing, **section),
        F_cc=wall,
        tau=tau,
        F_st=evaluate(columns.TORSIONAL_BUCKLING, E=modulus, **size),
    )

    # Round-off leaves traces of compression in tubes that carry none.
    pressed = -least > 1e-9 * np.abs(forces.axial).max(axis=-2, keepdims=True)
    rows: list[tuple[str, Term, Term | Step, Mask]] = [
        ("yield", at_limit, weld_yield, cases.is_limit),
        ("combined stress", at_ultimate, weld_strength, True),
        ("column buckling", thrust, capacity, pressed),
        ("crushing", thrust, squash, pressed & is_short),
        ("beam-column", interaction, UNITY, pressed),
        ("local buckling", local, UNITY, True),
    ]
    passages = layout.passages
    levels: list[tuple[str, SectionLoads, Term, Mask]] = [
        (", yield", limit_loads, weld_yield, cases.is_limit),
        ("", loads, weld_strength, True),
    ]
    for level, acting, allowed, applies in levels:
        if passages.turns.any():
            stress, _ = stresses(_in_bend(layout, tubing, acting))
            rows.append(
                (f"bend{level}", stress, allowed, (passages.turns.max(axis=1, keepdims=True) > 0) & applies)
            )
        if passages.has_splices:
            od = np.broadcast_to(tubing.od, (*tubing.od.shape[:-1], len(layout.tubes)))
            is_inner = (od[..., passages.beyond] > od[..., None]).any(axis=-1, keepdims=True)
            stress = tube_splice.scarf_stress(
                diameter=tube.od,
                throat=tube.wall,
                pull=acting.axial,
                shear=acting.shear,
                moment=acting.moment,
                torque=acting.torque,
            )
            rows.append((f"splice weld{level}", stress, allowed, is_inner & applies))
    if most := design.max_slenderness:
        rows.append(("slenderness", slenderness, given("s_max", most, "", "Limit"), True))
    return [cases.mode("", name, load, limit, _METHODS[name], where) for name, load, limit, where in rows]


def _in_bend(layout: Layout, tubing: Tubing, loads: SectionLoads) -> SectionLoads:
    """Each span's largest loads, as they count in the sharper of the bends at its ends."""
    bend = {
        "R": layout.passages.radius(tubing.od)[..., None],
        "delta": np.degrees(layout.passages.turns.max(axis=1, keepdims=True)),
    }
    factor = evaluate(tubes.BEND_FACTOR, D=tubing.od[..., None], t=tubing.wall[..., None], **bend)
    kept, offset = evaluate(tubes.BEND_EFFICIENCY, h=factor, **bend), evaluate(tubes.BEND_OFFSET, **bend)
    return loads._replace(
        moment=evaluate(_BEND_MOMENT, M=loads.moment, N=loads.axial, V=loads.shear, e=offset, k_b=kept),
        torque=evaluate(_BEND_TORQUE, T=loads.torque, V=loads.shear, e=offset),
    )


def mode_usages(layout: Layout, tubing: Tubing, forces: Forces) -> list[Floats]:
    """What the search sees of each mode: its usage, with the layout's reserves on the stresses.

    A tube that is out of the layout's bounds counts as worse than any that is too weak.
    """
    usages = [
        mode.usage * layout.reserves[:, None] if mode.name in _WITH_RESERVES else mode.usage
        for mode in tube_modes(layout, tubing, forces)
    ]
    if (is_out := layout.out_of_bounds(tubing)) is not None:
        usages[0] = usages[0] + _OUT_OF_BOUNDS * is_out[..., None]
    return usages


def tube_usage(layout: Layout, tubing: Tubing, forces: Forces) -> Floats:
    """The highest of those, (..., tubes, cases)."""
    return reduce(np.maximum, mode_usages(layout, tubing, forces))


def tube_checks(layout: Layout, tubing: Tubing, forces: Forces) -> Iterator[Check]:
    """Each tube's checks, each in its governing case. A tube without load still shows its stress."""
    modes = tube_modes(layout, tubing, forces)
    spans: dict[str, list[int]] = {}
    for number, name in enumerate(layout.wholes):
        spans.setdefault(name, []).append(number)
    items = [(name, numbers, modes) for name, numbers in spans.items()]
    bends = [mode for mode in modes if mode.name == "bend"]
    items += [(f"Node {node}", [span - 1, span], bends) for node, span in layout.bare_bends.items()]
    for name, numbers, own in items:
        for mode in own:
            usage = mode.usage[numbers]
            if usage.any() or mode.name == "combined stress":
                span, case = divmod(int(usage.argmax()), usage.shape[1])
                yield replace(mode, item=name).check(Index((numbers[span], case)))


def deflections(layout: Layout, forces: Forces) -> Term:
    """How far each node moves, (..., nodes, cases), amplified by sway."""
    assert forces.travel is not None
    source = "frame analysis, with the give of the joints"
    travel = known(
        "u_0", forces.travel, "mm", lambda at: f"Travel of node {layout.nodes[at.axes[-2]]}", source
    )
    return evaluate(_TRAVEL, B=evaluate(SWAY, j=1, r_s=sway_ratio(forces)), u_0=travel)


def frame_modes(layout: Layout, forces: Forces) -> list[Mode]:
    """Sway, and the deflection if it has a limit."""
    cases = forces.cases
    ratio = derive("R = j * r_s", "", "At ultimate load", j=cases.safety, r_s=sway_ratio(forces))
    method = "Eigenvalue of the tubes' drift, with the give of the joints; it also amplifies their bending"
    modes = [cases.mode(FRAME, "sway", ratio, UNITY, method, forces.sway > 1e-9)]
    if limit := layout.design.deflection_limit:
        allowed = given("u_max", limit, "mm", "Deflection limit", "design file")
        travel, method = deflections(layout, forces), "Largest travel of a node at limit load"
        modes.append(cases.mode(FRAME, "deflection", travel, allowed, method, cases.is_limit))
    return modes


def buckling_checks(layout: Layout, factor: float, case: int) -> Iterator[Check]:
    """`factor` is the frame's lowest on ultimate load, and is infinite if nothing is in compression."""
    if np.isfinite(factor):
        yield Check(
            FRAME,
            "frame buckling",
            layout.cases.names[case],
            given("lambda_u", 1, "", "Ultimate load, as a load factor"),
            given("lambda", factor, "", "Lowest buckling factor on ultimate load", "buckling analysis"),
            "Stability functions, with the tangent modulus of the Johnson parabola",
        )
