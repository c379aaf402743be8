"""How the leg and its brace move. The brace's three hinges are parallel to the trunnion, so it folds flat."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sparsmith.catalog.telescope import round_down
from sparsmith.extend import DesignError, round_up, shop_step, shown
from sparsmith.joints.telescope import Telescope
from sparsmith.joints.telescope_tubes import Array
from sparsmith.solvers.elastica import rotations
from sparsmith_parts.strut_leg.sizing.layout import STEPS, UP, Layout, direction, written
from sparsmith_parts.strut_leg.spec import Retraction

_TIGHTEST = math.radians(25)
"""The least angle between the two links."""
_LEAST_SINE = math.sin(math.radians(50))
_LEAST_LEVER = 0.1
"""The brace's lever about the trunnion, as a share of the leg's length."""


@dataclass(frozen=True, eq=False)
class Folding:
    """The brace meets the leg `from_top` down it. Its knee folds to the `side`, 1 or -1."""

    layout: Layout
    keys: Retraction
    from_top: float
    side: float = 1.0

    @cached_property
    def axis(self) -> Array:
        return np.asarray(self.layout.axes @ direction(self.keys.axis))

    @property
    def sine(self) -> float:
        return math.sqrt(max(1 - self.axis[2] ** 2, 0.0))

    @cached_property
    def anchor(self) -> Array:
        return self.layout.from_aircraft(self.keys.brace_anchor)

    @property
    def root(self) -> Array:
        """Where the stub's axis leaves the leg's."""
        return self.layout.top - self.from_top * UP

    @property
    def offset(self) -> float:
        """Along the axis, from there to the brace's plane."""
        return float((self.anchor - self.root) @ self.axis)

    @property
    def stub_axis(self) -> Array:
        return self.axis * math.copysign(1, self.offset)

    @property
    def joint(self) -> Array:
        return self.root + self.offset * self.axis

    @cached_property
    def angles(self) -> Array:
        return np.linspace(0, self.keys.angle, STEPS)

    @cached_property
    def turns(self) -> Array:
        """(positions, 3, 3)."""
        return rotations(np.radians(self.angles)[:, None] * self.axis)

    def carried(self, point: Array) -> Array:
        """(positions, 3): a point of the leg along the travel."""
        return np.asarray(self.layout.top + self.turns @ (point - self.layout.top))

    @cached_property
    def spans(self) -> Array:
        """Between the brace's two ends."""
        return np.asarray(np.linalg.norm(self.anchor - self.carried(self.joint), axis=1))

    @property
    def span(self) -> float:
        return float(self.spans[0])

    @property
    def over_centre(self) -> float:
        return math.sqrt(self.link**2 - self.span**2 / 4)

    @property
    def link(self) -> float:
        """To a hundredth of a mm, so that the knee lies a little more than the least over centre."""
        return math.ceil(100 * math.hypot(self.span / 2, max(self.span / 180, 2.5))) / 100

    @property
    def tightest(self) -> float:
        """The least angle at the knee, in radians."""
        return 2 * math.asin(min(float(self.spans.min()) / (2 * self.link), 1.0))

    @cached_property
    def knees(self) -> Array:
        """(positions, 3). Locked, the knee lies over centre; from there on it lies to its `side`."""
        joints = self.carried(self.joint)
        across = self.side * np.cross(self.axis, self.anchor - joints) / self.spans[:, None]
        bulge = np.sqrt(np.maximum(self.link**2 - (self.spans / 2) ** 2, 0))
        bulge[0] *= -1
        return np.asarray((joints + self.anchor) / 2 + bulge[:, None] * across)

    @property
    def lever(self) -> float:
        """The moment about the axis of a unit pull towards the anchor."""
        return float(np.cross(self.joint - self.layout.top, self.anchor - self.joint) @ self.axis) / max(
            self.span, 1e-9
        )

    @property
    def reached(self) -> float:
        """The share of the travel over which the brace neither stretches nor folds too tightly."""
        fine = (self.spans <= self.span + 1e-9) & (self.spans >= self.span * math.sin(_TIGHTEST / 2))
        if abs(self.lever) < _LEAST_LEVER * self.layout.length:
            return 0.0
        return 1.0 if fine.all() else (int(np.argmin(fine)) - 1) / (STEPS - 1)

    def pull(self, unit: Telescope) -> Array:
        """(2, cases): the tension in the brace."""
        return np.asarray(-(unit.moment_at(-self.layout.cap) @ self.axis) / self.lever)

    def on_the_leg(self, unit: Telescope) -> Array:
        """(2, cases, 3): the brace's force."""
        return self.pull(unit)[..., None] * direction(self.anchor - self.joint)


def choose_folding(layout: Layout, keys: Retraction, highest: float) -> Folding:
    """Of the places from `highest` down at which the brace can fold, the one with the longest lever."""
    step, lowest = shop_step(5), max(0.45 * layout.length, highest + 10)
    places = (
        np.arange(round_up(highest, 5), lowest, step).tolist()
        if keys.brace_from_top == "auto"
        else [keys.brace_from_top]
    )
    if places[0] < highest:
        raise DesignError(
            "retraction.brace_from_top",
            "is too near the trunnion",
            f"Give at least {shown(round_up(highest, 5))}.",
        )
    trials = [Folding(layout, keys, place) for place in places]
    if trials[0].sine < _LEAST_SINE:
        remedy = "Turn it to 50° from the leg or more, for the trunnion to be welded on."
        raise DesignError(
            "retraction.axis", f"lies {math.degrees(math.asin(trials[0].sine)):.0f}° from the leg", remedy
        )
    best = max(trials, key=lambda each: (each.reached, abs(each.lever)))
    if best.reached < 1:
        raise _refusal(best, trials)
    return best


def _refusal(best: Folding, trials: list[Folding]) -> DesignError:
    keys, layout = best.keys, best.layout
    if max(abs(each.lever) for each in trials) < _LEAST_LEVER * layout.length:
        cause = "it points too nearly at the trunnion's axis to hold the leg"
    elif best.spans[min(round(best.reached * (STEPS - 1)) + 1, STEPS - 1)] > best.span:
        cause = "the leg moves away from the anchor, and would stretch it"
    else:
        cause = f"its links would close to less than {math.degrees(_TIGHTEST):.0f}°"
    ways = (
        [f"an angle of {math.trunc(best.reached * keys.angle)}°"]
        if abs(best.reached * keys.angle) >= 10
        else []
    )
    if anchor := _nearest_anchor(trials):
        ways.append(f"an anchor at {written(anchor)}")
    remedy = f"It folds with {', or with '.join(ways)}." if ways else "Put the anchor where the leg folds to."
    return DesignError("retraction.brace_anchor", f"the brace cannot fold: {cause}", remedy)


def _nearest_anchor(trials: list[Folding]) -> list[float] | None:
    """On a coarse grid in the brace's plane."""
    first = trials[0]
    across, step = direction(np.cross(first.axis, UP)), round_down(first.layout.length / 12, 10)
    ways = np.array([across, np.cross(first.axis, across)]) @ first.layout.axes
    moves = sorted(
        ((i, j) for i in range(-18, 19) for j in range(-12, 13)), key=lambda move: math.hypot(*move)
    )
    for move in moves:
        anchor = (first.keys.brace_anchor + step * np.array(move) @ ways).tolist()
        keys = first.keys.model_copy(update={"brace_anchor": tuple(anchor)})
        if any(replace(each, keys=keys).reached == 1 for each in trials[:: max(len(trials) // 2, 1)]):
            return list(anchor)
    return None
