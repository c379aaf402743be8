"""A design and its load cases as arrays, and the forces in it for any choice of sizes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from types import EllipsisType
from typing import NamedTuple

import numpy as np

from sparsmith.catalog.plates import PlateSeries
from sparsmith.catalog.tubes import TubeSize
from sparsmith.design.units import GRAVITY
from sparsmith.extend import Cases, DesignError, Metal, Term, find_metal
from sparsmith.solvers.frame import DIRECTIONS, Frame, Sections, Solution
from sparsmith.solvers.frame_buckling import sway_ratios
from sparsmith.solvers.frame_matrices import Flags, Floats, Integers
from sparsmith.strength import tubes
from sparsmith_parts.tube_frame.sizing.division import divide
from sparsmith_parts.tube_frame.sizing.flexibility import BOW, JointSprings, softened
from sparsmith_parts.tube_frame.sizing.lean import Lean, lean_of
from sparsmith_parts.tube_frame.sizing.passages import Passages
from sparsmith_parts.tube_frame.spec import FrameDesign, Level

Offsets = Mapping[tuple[str, str], Floats]


@dataclass(frozen=True)
class LoadCase:
    """Three forces, or three forces and three moments, by node. `inertia`, in g, acts on the tubes' mass."""

    name: str
    level: Level
    loads: Mapping[str, Sequence[float] | Floats]
    inertia: Sequence[float] = (0.0, 0.0, 0.0)


class Bounds(NamedTuple):
    """What fittings ask of the sizes that are chosen.

    `widest` is a diameter by node, which holds if stock has one so narrow. `least` is a size by tube, below
    which neither diameter nor wall may go.
    """

    widest: Mapping[str, float]
    least: Mapping[str, TubeSize]

    def of_tubes(self, design: FrameDesign, settled: Collection[str | None]) -> Floats:
        """(3, tubes): the widest, the narrowest and the thinnest. A `settled` group has no bounds."""
        narrowest = min(size.od for size in design.weldable_sizes()) - 1e-6
        widest = {node: limit for node, limit in self.widest.items() if limit >= narrowest}
        rows = [
            (
                min(widest.get(node, np.inf) for node in (tube.start, tube.end)),
                *self.least.get(tube.name, (0, 0)),
            )
            if tube.size == "auto" and tube.group not in settled
            else (np.inf, 0, 0)
            for tube in design.tubes
        ]
        return np.asarray(np.array(rows) + np.array([1e-6, -1e-6, -1e-6])).T


class Tubing(NamedTuple):
    """The sizes and strengths of tubes, as arrays."""

    od: Floats
    wall: Floats
    yield_strength: Floats
    ultimate_strength: Floats
    weld_yield: Floats
    weld_strength: Floats

    def pick(self, index: Integers | slice | tuple[slice | EllipsisType | None, ...]) -> "Tubing":
        return Tubing(*(each[index] for each in self))


class Forces(NamedTuple):
    """The largest along each tube, (..., tubes, cases), at the level at which the case is defined.

    `sway`, (..., 1, cases), is the case's load over its sway-buckling load. `travel`, (..., nodes, cases), is
    how far the nodes move, if that has a limit. These two allow for the give of the joints.
    `axial` and `moment` include any `lean`, and `least` is then the other extreme: the most that it pushes.
    """

    axial: Floats
    shear: Floats
    torque: Floats
    moment: Floats
    sway: Floats
    cases: Cases
    travel: Floats | None = None
    lean: Lean | None = None
    least: Floats | None = None

    def mapped(self, function: Callable[[Floats], Floats]) -> "Forces":
        arrays = np.broadcast_arrays(self.axial, self.shear, self.torque, self.moment, self.sway)
        axial, shear, torque, moment, sway = map(function, arrays)
        least = None if self.least is None else function(self.least)
        return Forces(axial, shear, torque, moment, sway, self.cases, least=least)

    def leaning(self, lean: Lean) -> "Forces":
        """A tube that the lean can pull counts as pulled, by the larger of the two extremes."""
        least, moment = self.axial - lean.axial, self.moment + lean.moments.max(axis=-2)
        axial = np.where(self.axial > -lean.axial, np.abs(self.axial) + lean.axial, least)
        return self._replace(axial=axial, moment=moment, lean=lean, least=least)

    def of_tube(self, tube: int) -> "Forces":
        return self.mapped(lambda each: each[tube])

    @property
    def ultimate_axial(self) -> Floats:
        """(cases, tubes), as the solver takes them."""
        return np.asarray((self.lean.upright if self.lean else self.axial) * self.cases.safety).T

    @property
    def ultimate_sway(self) -> float:
        return float(np.max(self.sway * self.cases.safety))


class Layout:
    """`nodes` and `tubes` are names, in the order of the arrays.

    Here and in `design`, a tube runs from one node to the next; `wholes` names the user's tube of each.
    `reserves` are factors on the stress of some tubes, which the search keeps in hand for their joints.
    At the `fitted` nodes the tubes end on another family's hardware, and not on a chord. There a tube's axis
    may pass beside its node: `offsets` run from the node to that end, by the names of tube and node.
    """

    def __init__(
        self,
        design: FrameDesign,
        cases: Sequence[LoadCase],
        reserves: Mapping[str, float] | None = None,
        fitted: Collection[str] = (),
        offsets: Offsets | None = None,
        bounds: Bounds | None = None,
    ) -> None:
        self.as_given, self.fitted, self.offsets = design, frozenset(fitted), offsets or {}
        division = divide(design)
        self.passages = Passages(design, division, fitted)
        design, self.whole_numbers = division.design, division.wholes
        self.design = design
        self.wholes = tuple(self.as_given.tubes[number].name for number in self.whole_numbers)
        settled = {tube.group for tube in design.tubes if tube.group and tube.size != "auto"}
        is_open = any(tube.size == "auto" and tube.group not in settled for tube in design.tubes)
        self.may_reinforce = design.reinforce and is_open
        self.plate_series: PlateSeries = "inch" if "inch" in (design.stock.name, design.units) else "metric"
        self.load_cases = tuple(cases)
        self.nodes = tuple(design.nodes)
        self.tubes = tuple(tube.name for tube in design.tubes)
        self.reserves = np.array([(reserves or {}).get(tube, 1.0) for tube in self.tubes])
        self._bounds = bounds.of_tubes(design, settled) if bounds and any(bounds) else None
        self.numbers = {node: number for number, node in enumerate(self.nodes)}
        self.frame = Frame(
            list(design.nodes.values()),
            [(self.numbers[tube.start], self.numbers[tube.end]) for tube in design.tubes],
            [[each in design.held(node) for each in DIRECTIONS] for node in self.nodes],
            released=[[joint == "pinned" for joint in design.joints_of(tube)] for tube in design.tubes],
            up=self.passages.up,
            names=self.nodes,
            offsets=[
                [self.offsets.get((tube.name, node), np.zeros(3)) for node in (tube.start, tube.end)]
                for tube in design.tubes
            ],
        )
        metal = find_metal(design.material, design.materials)
        self.metal = metal.heat_treated_after_welding() if design.heat_treated_after_welding else metal
        is_welded = [self.metal.weldable and node not in self.fitted for node in self.nodes]
        self.springs = JointSprings(self.frame, np.array(is_welded), self.passages)
        counts = np.bincount(self.frame.members.ravel())
        self.bare_bends = {
            node: span
            for node, span in self.passages.nodes.items()
            if self.passages.turns[span, 0] and counts[self.numbers[node]] == 2
        }
        """The bends on which nothing stands, with the span that leaves each."""

        self.is_limit = np.array([case.level == "limit" for case in cases])
        self.factors = np.where(self.is_limit, design.safety_factor, 1.0)
        self.cases = Cases([case.name for case in cases], self.factors, is_limit=self.is_limit)
        self.inertia = np.array([case.inertia for case in cases], dtype=float)
        self.nodal = np.zeros((len(cases), len(self.nodes), 6))
        for row, case in zip(self.nodal, cases, strict=True):
            for node, load in case.loads.items():
                row[self.numbers[node], : len(load)] = load
        if design.deflection_limit and not self.is_limit.any():
            remedy = 'Add a case with level = "limit", or remove the key.'
            raise DesignError("deflection_limit", "applies at limit load, but no case is one", remedy)

    def out_of_bounds(self, tubing: Tubing) -> Flags | None:
        """(..., tubes), or nothing if there are no bounds."""
        if self._bounds is None:
            return None
        widest, narrowest, thinnest = self._bounds
        return np.asarray((tubing.od > widest) | (tubing.od < narrowest) | (tubing.wall < thinnest))

    def metal_of(self, thickness: float) -> Metal:
        """The frame's metal in a wall or plate. One that cannot be welded has no weak zone."""
        metal = self.metal.in_thickness(thickness)
        if metal.weldable:
            return metal
        assumed = {key: reason for key, reason in metal.assumed.items() if key != "weld_strength"}
        return replace(metal, weld_strength=metal.ultimate_strength, assumed=assumed)

    def tubing(self, sizes: Sequence[TubeSize]) -> Tubing:
        """The sizes and their strengths, as arrays."""
        metals = [self.metal_of(size.wall) for size in sizes]
        rows = [(m.yield_strength, m.ultimate_strength, m.weld_yield, m.weld_strength) for m in metals]
        return Tubing(*np.hstack([sizes, rows]).T)

    def strength(self, tubing: Tubing, key: str) -> Term:
        """One of the strengths of `tubing`, with its source."""
        return Term(getattr(tubing, key), lambda at: self.metal_of(at(tubing.wall)).step(key))

    def sections(self, tubing: Tubing) -> Sections:
        size = {"D": tubing.od, "t": tubing.wall}
        inertia, metal = tubes.INERTIA(**size), self.metal
        return Sections(metal.modulus, metal.shear_modulus, tubes.AREA(**size), inertia, inertia, 2 * inertia)

    def masses(self, tubing: Tubing) -> Floats:
        """Of each tube between its nodes, in kg."""
        area = tubes.AREA(D=tubing.od, t=tubing.wall)
        return np.asarray(area * self.frame.lengths * self.metal.density * 1e-9)

    def loads(self, tubing: Tubing, cases: Integers | slice = slice(None)) -> Floats:
        """(..., cases, nodes, 6), with half of each tube's inertia load at either end."""
        if not self.inertia.any():
            return self.nodal[cases]
        halves = self.masses(tubing).T / 2
        lumped = np.zeros((len(self.nodes), *halves.shape[1:]))
        np.add.at(lumped, self.frame.members, halves[:, None])
        per_kilogram = GRAVITY * np.pad(self.inertia[cases], ((0, 0), (0, 3)))
        return np.asarray(self.nodal[cases] + lumped.T[..., None, :, None] * per_kilogram[:, None, :])

    def on_nodes(self, solution: Solution) -> Floats:
        """(..., cases, tubes, 2, 6): the force and moment of each tube end on its node, in global axes.

        The moment is about the tube's own end, which an offset takes away from the node.
        """
        ends = solution.end_forces * np.array([[1.0], [-1.0]])
        return np.asarray(ends.reshape(*ends.shape[:-2], 4, 3) @ self.frame.axes).reshape(ends.shape)

    def solve(
        self, tubing: Tubing, only: Integers | None = None, sway: bool = True
    ) -> tuple[Solution, Forces]:
        """Analyse one choice of sizes, or a stack of them, in all cases or `only` in some.

        Without `sway`, it is taken as zero, and so is the lean.
        """
        chosen = np.arange(len(self.factors)) if only is None else only
        sections = self.sections(tubing)
        loads = self.loads(tubing, chosen)
        solution = self.frame.solve(sections, loads)
        ends, axial = solution.end_forces, solution.axial
        shear = np.sqrt(ends[..., 0, 1] ** 2 + ends[..., 0, 2] ** 2)
        squares = ends[..., 4] ** 2 + ends[..., 5] ** 2
        moment = np.sqrt(np.maximum(squares[..., 0], squares[..., 1]))
        if self.inertia.any():
            # The nodes carry the tube's inertia, but the tube also spans between them.
            across = np.linalg.norm(np.cross(self.inertia[chosen, None], self.frame.axes[:, 0]), axis=-1)
            load = GRAVITY * across * self.masses(tubing)[..., None, :]
            shear = shear + load / 2
            moment = moment + load * self.frame.lengths / 8
        ratios, travel = np.zeros(axial.shape[:-1]), None
        if sway or self.design.deflection_limit:
            give = self.springs.softening(sections, tubing.od, tubing.wall)
            if sway:
                ratios = sway_ratios(self.frame, softened(sections, give + BOW * (give > 0)), axial)
            if self.design.deflection_limit:
                soft = self.frame.solve(softened(sections, give), loads) if give.any() else solution
                travel = _travel(solution, soft)
        names = [self.cases.names[case] for case in chosen]
        factors = self.factors[chosen]
        cases = Cases(names, factors, is_limit=self.is_limit[chosen])
        arrays = axial, shear, np.abs(ends[..., 0, 3]), moment, ratios[..., None]
        axial, shear, torque, moment, ratios = (each.swapaxes(-1, -2) for each in arrays)
        forces = Forces(axial, shear, torque, moment, ratios, cases, travel)
        lean = sway and lean_of(self.frame, sections, solution, factors, ratios[..., 0, :] * factors)
        return solution, forces.leaning(lean) if lean else forces


def _travel(rigid: Solution, soft: Solution) -> Floats:
    """The give is only an upper bound, so the little that it adds to a truss is left out."""
    least, most = (np.linalg.norm(each.displacements[..., :3], axis=-1) for each in (rigid, soft))
    return np.asarray(np.where(most > 1.02 * least, most, least)).swapaxes(-1, -2)
