"""The frame with its sizes chosen and its forces known."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sparsmith.catalog.tubes import TubeSize
from sparsmith.solvers.frame import Sections, Solution
from sparsmith.solvers.frame_buckling import buckling_factor
from sparsmith.solvers.frame_matrices import Floats
from sparsmith_parts.tube_frame.sizing.copes import GAP
from sparsmith_parts.tube_frame.sizing.joints import Joints, batches, mend, ultimate_loads
from sparsmith_parts.tube_frame.sizing.layout import Forces, Layout, Tubing
from sparsmith_parts.tube_frame.sizing.lean import NOTABLE_SWAY
from sparsmith_parts.tube_frame.sizing.members import SWAY
from sparsmith_parts.tube_frame.sizing.search import Selection


@dataclass(frozen=True)
class SizedFrame:
    """`solution` is first-order, at the level at which each case is defined."""

    layout: Layout
    selection: Selection
    solution: Solution
    forces: Forces

    @property
    def sizes(self) -> tuple[TubeSize, ...]:
        return self.selection.sizes

    @cached_property
    def tubing(self) -> Tubing:
        return self.layout.tubing(self.sizes)

    def size_at(self, tube: int, end: int) -> TubeSize:
        """At a splice, the wider size runs through the node."""
        return max(
            self.sizes[tube], self.sizes[self.layout.passages.beyond[tube, end]], key=lambda size: size.od
        )

    def bend_at(self, tube: int, end: int) -> tuple[float, float, float]:
        """The angle of the bend there, in radians, its radius, and how far it passes from its node."""
        passages = self.layout.passages
        angle = float(passages.turns[tube, end])
        radius = float(passages.radius(np.array(self.size_at(tube, end).od), tube))
        return angle, radius, radius * (1 / math.cos(angle / 2) - 1)

    def sleeve_gap(self, tube: int, end: int) -> float:
        """Between a sleeve and its tube. A straight one needs more over a bend."""
        return GAP + math.ceil(20 * self.bend_at(tube, end)[2] - 0.4) / 20

    @cached_property
    def sections(self) -> Sections:
        return self.layout.sections(self.tubing)

    @cached_property
    def loads(self) -> Floats:
        """(cases, nodes, 6), with the tubes' own inertia where a case asks for it."""
        return self.layout.loads(self.tubing)

    @cached_property
    def elastic_buckling(self) -> tuple[float, int]:
        """The lowest factor on ultimate load, and its case."""
        return buckling_factor(self.layout.frame, self.sections, self.forces.ultimate_axial)

    @cached_property
    def buckling(self) -> tuple[float, int]:
        """The same, with highly stressed tubes softened."""
        squash = np.asarray(self.sections.area) * self.tubing.yield_strength
        return buckling_factor(self.layout.frame, self.sections, self.forces.ultimate_axial, squash)

    @property
    def amplification(self) -> float:
        """Of the moments by sway, in the worst case at ultimate load; 1 if that is too little to matter."""
        ratio = self.forces.ultimate_sway
        return float(SWAY(j=1, r_s=ratio)) if ratio > NOTABLE_SWAY else 1.0

    @cached_property
    def on_nodes(self) -> Floats:
        return self.layout.on_nodes(self.solution)

    @cached_property
    def joint_loads(self) -> Floats:
        """As `ultimate_loads` gives them, for a stack of this one design."""
        every = np.arange(len(self.layout.factors))
        return ultimate_loads(self.layout, self.tubing, self.solution, self.forces, every)[None]

    @cached_property
    def joints(self) -> list[Joints]:
        """The joints of tubes on one another, with their sleeves and gussets."""
        layout, tubing = self.layout, self.tubing.pick((None,))
        return [
            mend(layout, nodes, tubing, self.joint_loads, layout.cases.names, layout.may_reinforce)
            for nodes in batches(layout)
        ]

    @cached_property
    def spans(self) -> dict[str, list[int]]:
        """The numbers of the layout's tubes that make up each of the user's."""
        spans: dict[str, list[int]] = {}
        for number, name in enumerate(self.layout.wholes):
            spans.setdefault(name, []).append(number)
        return spans

    def at_node(self, node: str) -> dict[str, tuple[TubeSize, Floats, Floats]]:
        """Each tube at a node: its size, its heading away from the node, and its (cases, 6) of `on_nodes`."""
        frame = self.layout.frame
        return {
            self.layout.tubes[tube]: (
                self.size_at(tube, end),
                (1 - 2 * end) * frame.axes[tube, 0],
                self.on_nodes[:, tube, end],
            )
            for tube, end in np.argwhere(frame.members == self.layout.numbers[node])
        }

    def values(self) -> dict[str, object]:
        """What goes into `results.json`."""
        layout, solution = self.layout, self.solution
        supports = [layout.numbers[node] for node in layout.design.supports]
        return {
            "tube_mass": float(layout.masses(self.tubing).sum()),
            "buckling_factor": self.buckling[0],
            "elastic_buckling_factor": self.elastic_buckling[0],
            "proven_lightest": self.selection.proven,
            "cases": {
                case.name: {
                    "level": case.level,
                    "reactions": dict(zip(layout.design.supports, reactions, strict=True)),
                    "displacements": dict(zip(layout.nodes, displacements, strict=True)),
                    "axial": {
                        name: max((axial[each] for each in spans), key=abs)
                        for name, spans in self.spans.items()
                    },
                }
                for case, reactions, displacements, axial in zip(
                    layout.load_cases,
                    solution.reactions[:, supports].tolist(),
                    solution.displacements.tolist(),
                    solution.axial.tolist(),
                    strict=True,
                )
            },
        }
