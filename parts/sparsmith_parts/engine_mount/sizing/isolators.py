"""The engine as a rigid body on its isolators: their forces and travel, and its natural frequencies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from sparsmith.catalog.files import read_data
from sparsmith.extend import (
    Cases,
    Check,
    DesignError,
    Mask,
    Mode,
    Verification,
    calc,
    given,
    known,
    passes,
    shown,
    unit_of,
    worst_checks,
)
from sparsmith.solvers.springs import Modes, SprungBody
from sparsmith_parts.engine_mount.sizing.geometry import Array, axes_about
from sparsmith_parts.engine_mount.sizing.loads import Loads
from sparsmith_parts.engine_mount.spec.engine import Engine, Isolator

STOPS = read_data("rules")["isolators"]
_METHOD = "Rigid body on springs"
_LONGEST_TRAVEL = 0.1
"""Of the isolators' spread: beyond it, movements at limit load are no longer small."""


@dataclass(frozen=True)
class Suspension:
    """`forces` (on the mount) and `travel` are [case, isolator, 3], in aircraft axes.

    So are `shifts`, which run from the unloaded elastic centre to where the force is taken to act.
    """

    body: SprungBody
    forces: Array
    travel: Array
    shifts: Array
    modes: Modes | None
    checks: Sequence[Check]
    verifications: Sequence[Verification]
    warnings: Sequence[str]

    @property
    def on_stops(self) -> Array:
        """The part of `forces` that the stops take."""
        return np.asarray(self.forces - np.einsum("sij,csj->csi", self.body.stiffness, self.travel))

    @property
    def turns(self) -> Array:
        """[case, 3]: the engine's rotation that goes with the `shifts`, in radians."""
        arms = self.body.offsets - self.body.offsets.mean(axis=0)
        inertia = (arms**2).sum() * np.eye(3) - arms.T @ arms
        return np.asarray(np.linalg.solve(inertia, np.cross(arms, self.shifts).sum(axis=1).T).T)


def sprung_engine(engine: Engine, isolators: Sequence[Isolator]) -> SprungBody:
    """The engine on its isolators, with its CG as the origin."""
    turns = [axes_about(each.axis) for each in isolators]
    stiffness = [turn.T @ np.diag(each.stiffness) @ turn for each, turn in zip(isolators, turns, strict=True)]
    try:
        return SprungBody(np.array([each.centre for each in isolators]) - engine.centre, np.array(stiffness))
    except DesignError as error:
        problem = error.problem.replace("the springs leave the body", "they leave the engine")
        raise DesignError("isolators", problem, error.remedy) from None


def stop_of(isolator: Isolator) -> float:
    """The travel at which it meets its stop."""
    return float(isolator.stop or STOPS["stop"])


def suspend(
    engine: Engine, isolators: Sequence[Isolator], loads: Loads, bores: Array | None = None
) -> tuple[Loads, Suspension]:
    """Share every case among the isolators, and repeat it at their full travel.

    Neither a stop's gap nor its stiffness is known well, so the case on linear springs stays as well.
    `bores` has each cup's axis, as long as the travel that the cup leaves across it.
    """
    bores = np.zeros((len(isolators), 3)) if bores is None else bores
    body, gaps = sprung_engine(engine, isolators), np.array([stop_of(each) for each in isolators])
    forces, travel = body.forces(loads.wrenches), body.travel(loads.wrenches)
    second_route = _verify_sharing(body, loads.wrenches, forces)

    safety, is_limit = loads.safety.value, np.asarray(loads.factored.is_limit)
    growth = np.where(is_limit, safety, 1.0)[:, None, None]
    all_round = np.linalg.norm(growth * travel, axis=2) > np.minimum(gaps, STOPS["stop"])
    across = np.linalg.norm(np.cross(growth * travel, bores), axis=2) > (bores**2).sum(axis=1)
    # On their stops the isolators share ultimate load differently from limit load, so it is solved by itself.
    by_itself = is_limit & (all_round | across).any(axis=1)
    factored = [
        replace(case, name=f"{case.name}, ultimate", level="ultimate", wrench=safety * case.wrench)
        for case in compress(loads.cases, by_itself)
    ]
    repeated = [
        replace(case, name=f"{case.name}, at full travel", displaced=True)
        for case in (*loads.cases, *factored)
    ]
    hard = STOPS["stop_stiffness"] * max(max(each.stiffness) for each in isolators)
    stopped = np.array([body.on_stops(case.wrench, gaps, hard, bores) for case in repeated])
    # Any other limit case is factored, so its forces act where they will have come to by ultimate load.
    shifts = stopped[:, 1].copy()
    shifts[: len(travel)][~by_itself] *= growth[~by_itself]
    shifts = np.concatenate([np.zeros_like(travel), shifts])
    # Where the design gives every stop, those stops bound the travel. A spacer's gap is not relied on.
    bounded = np.concatenate([travel, stopped[:, 1]])
    if all(each.stop for each in isolators):
        for case in np.flatnonzero(is_limit & (np.linalg.norm(travel, axis=2) > gaps).any(axis=1)):
            bounded[case] = body.on_stops(loads.wrenches[case], gaps, hard)[1]
    forces, travel = np.concatenate([forces, stopped[:, 0]]), np.concatenate([travel, stopped[:, 1]])
    loads = replace(loads, cases=[*loads.cases, *repeated])

    cases, moved = loads.factored, np.linalg.norm(bounded, axis=2)
    at_limit = np.asarray(cases.is_limit)
    spread = float(np.linalg.norm(np.ptp(body.offsets, axis=0)))
    farthest = known("u", moved.max(axis=1), "mm", "Greatest travel at limit load")
    room = calc("u_a = k * s", "mm", "A share of the isolators' spread", k=_LONGEST_TRAVEL, s=spread)
    limits = [small := cases.mode("isolators", "small travel", farthest, room, _METHOD, at_limit)]
    for index, isolator in enumerate(isolators):
        limits += _limits(isolator, cases, forces[:, index], bounded[:, index], at_limit)

    warnings = []
    if not passes([small]):
        warnings.append(
            f"An isolator travels {shown(moved[at_limit].max()):.3g} at limit load, "
            "which is not small beside "
            f"their spread of {shown(spread):.3g}. Check their stiffness (a bare number is in "
            f"{unit_of('N/mm')}), or give each its stop."
        )
    modes = body.modes(engine.total_mass, engine.inertia) if engine.inertia else None
    verifications = [_verify_balance(body, loads.wrenches, forces), second_route]
    if modes and engine.inertia:
        verifications.append(_verify_modes(body, engine.total_mass, np.array(engine.inertia), modes))
    checks = worst_checks(limits)
    return loads, Suspension(body, forces, travel, shifts, modes, checks, verifications, warnings)


def _limits(isolator: Isolator, cases: Cases, forces: Array, travel: Array, at_limit: Mask) -> Iterator[Mode]:
    """The maker's limits: each on the resultant, or along the isolator's own axes."""
    item, axes = f"isolator {isolator.name}", axes_about(isolator.axis)

    def parts(vectors: Array, limit: float | Sequence[float] | None) -> list[tuple[str, Array, float]]:
        if isinstance(limit, Sequence):
            own = np.abs(axes @ vectors.T)
            along = [(f" along {name}", own[n], limit[n]) for n, name in enumerate("xyz")]
            # Between x and y the limit runs on an ellipse, which for a round isolator is its radial rating.
            return [*along, (" across the axis", np.hypot(own[0], own[1] * limit[0] / limit[1]), limit[0])]
        return [("", np.linalg.norm(vectors, axis=1), limit)] if limit else []

    for way, moved, most in parts(travel, isolator.max_travel):
        own = known("u", moved, "mm", f"Travel{way} at limit load")
        allowed = given("u_a", most, "mm", "Allowed travel", "design file")
        yield cases.mode(item, f"travel{way}", own, allowed, _METHOD, at_limit)
    for way, carried, most in parts(forces, isolator.max_force):
        force, level = known("F", carried, "N", f"Its force{way}"), isolator.max_force_level
        allowed = given("F_a", most, "N", f"Allowed {level} force", "design file")
        # A part that bears its limit load is owed the factor of safety, which an ultimate case may use up.
        if level == "limit":
            allowed = calc(
                "F_u = j * F_a", "N", "As an ultimate force", j=float(np.max(cases.safety)), F_a=allowed
            )
        yield cases.mode(item, f"force{way}", cases.ultimate(force), allowed, _METHOD)


def _verify_balance(body: SprungBody, wrenches: Array, forces: Array) -> Verification:
    reach, tolerance = float(np.abs(body.offsets).max()), 1e-6 * float(np.abs(forces).max())
    force_left = forces.sum(axis=1) - wrenches[:, :3]
    moment_left = np.cross(body.offsets, forces).sum(axis=1) - wrenches[:, 3:]
    left = max(float(np.abs(force_left).max()), float(np.abs(moment_left).max()) / reach)
    method = "isolator forces against the loads"
    return Verification("Equilibrium of the engine", left, 0, tolerance, "N", method)


def _verify_sharing(body: SprungBody, wrenches: Array, forces: Array) -> Verification:
    apart = float(np.abs(body.forces_by_least_work(wrenches) - forces).max())
    tolerance, method = 1e-6 * float(np.abs(forces).max()), "stiffness against least work"
    return Verification("Isolator forces, largest difference", apart, 0, tolerance, "N", method)


def _verify_modes(body: SprungBody, mass: float, inertia: Array, modes: Modes) -> Verification:
    """The sum of 1 / omega² over all modes is the work of unit inertia loads (Dunkerley's identity)."""
    unit_loads = np.zeros((6, 6))
    unit_loads[:3, :3], unit_loads[3:, 3:] = np.sqrt(mass) * np.eye(3), np.linalg.cholesky(inertia).T
    forces = body.forces_by_least_work(unit_loads)
    work = np.einsum("csi,sij,csj->", forces, np.linalg.inv(body.stiffness), forces) / 1000
    total = float(np.sum((2 * np.pi * modes.frequencies) ** -2))
    method = "eigenvalues against Dunkerley's sum of flexibilities"
    return Verification.relative("Sum of 1/ω² of the six modes", total, float(work), 1e-5, "s²", method)
