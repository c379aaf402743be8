"""The stroke of a telescopic absorber, and its charge and orifice or its spring, found by drop tests."""

import math
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from sparsmith.catalog.telescope import practice, round_down
from sparsmith.catalog.tubes import AutoSize, TubeSize
from sparsmith.design.fields import Auto, Length, Mass, Name, Stress, auto_size
from sparsmith.design.shown import shown
from sparsmith.design.units import GRAVITY, round_up, shop_step, system
from sparsmith.errors import DesignError
from sparsmith.joints.telescope import Gas
from sparsmith.joints.telescope_tubes import Array
from sparsmith.loads.aircraft import Absorber
from sparsmith.loads.landing import DropTests, Undercarriage
from sparsmith.solvers.drop import Spring, coil, oleo

_ATMOSPHERE = 0.1013
_SPARE = 0.92
"""The limit drop may use this share of the stroke. The reserve drop may use it all."""
_UNSPRUNG = 0.008
"""The leg's own moving mass, as a share of the mass that it carries."""
_PENALTY = 30.0
"""Load factor that the search counts for each whole of overload in stroke or tyre."""
_SHORTEST = 20.0


class _FoundError(Exception):
    """Ends a search early."""


class Telescopic(Absorber):
    """`cylinder` and `piston` are stock tubes, and `overlap` lies between the bearings with the leg extended.

    `light_material` is that of the bearings and links. The `element` keys describe the spring of a table.
    """

    cylinder: AutoSize = "auto"
    piston: AutoSize = "auto"
    overlap: Annotated[Auto, auto_size(40, 2000)] = "auto"
    light_material: Name = "7075-T6"
    pin_material: Name = "4130-180"
    wire_strength: Annotated[Stress, Field(ge=300, le=3000)] | None = None
    element_diameter: Annotated[Length, Field(ge=5)] | None = None
    element_length: Annotated[Length, Field(ge=10)] | None = None
    element_mass: Mass | None = None

    @model_validator(mode="after")
    def _keys_suit_the_type(self) -> Self:
        element = ("element_diameter", "element_length", "element_mass")
        for key, owner in (("wire_strength", "coil"), *((key, "table") for key in element)):
            if getattr(self, key) and self.type != owner:
                raise DesignError(key, f'belongs to type = "{owner}"', "Leave it out.")
        missing = [key for key in element if not getattr(self, key)]
        if 0 < len(missing) < len(element):
            raise DesignError(missing[0], "is missing", f"Give all of {', '.join(element)}, or none.")
        if self.element_length and self.element_length <= self.table_stroke:
            raise DesignError("element_length", "is no longer than the stroke", "Give the fitted length.")
        return self

    @property
    def table_stroke(self) -> float:
        return self.travel[-1] if self.stroke == "auto" else self.stroke


@dataclass(frozen=True, eq=False)
class Setting:
    """An absorber as it was dropped. `law` is along its own axis, without friction."""

    law: Spring
    tests: DropTests
    gas: Gas | None = None

    @property
    def stroke(self) -> float:
        return self.law.stroke

    @property
    def overload(self) -> float:
        """How far the stroke or the tyre is overrun, as a share."""
        tests, stroke = self.tests, self.tests.spring.stroke
        peak = max(tests.limit.peak_force, tests.reserve.peak_force) / tests.rig.tyre.bottoming_load
        used = tests.limit.stroke_needed / (_SPARE * stroke), tests.reserve.stroke_needed / (0.995 * stroke)
        return max(*used, peak, 1.0) - 1

    @property
    def load_factor(self) -> float:
        return self.tests.limit.load_factor

    def meets(self, load_factor: float) -> bool:
        return not self.overload and self.load_factor <= load_factor


@dataclass(frozen=True, eq=False)
class Tuner:
    """The axle rises by `ratio` times the stroke. `friction(stroke, travel)` is as in `Spring`."""

    rig: Undercarriage
    absorber: Telescopic
    ratio: float
    friction: Callable[[float, Array], Array]
    piston: TubeSize
    _known: dict[tuple[float, ...], Setting] = field(default_factory=dict, init=False, repr=False)

    @property
    def static(self) -> float:
        """The greatest load at rest, along the leg."""
        return self.rig.static_load * self.ratio

    def _dropped(self, law: Spring, gas: Gas | None = None) -> Setting:
        """Orifices and rates are round figures, so a search comes to the same spring again and again."""
        key = (law.stroke, law.damping, *law.force.tolist())
        if key not in self._known:
            travel = np.union1d(law.travel, np.linspace(0, law.stroke, 3))
            force = np.interp(travel, law.travel, law.force)
            spring = Spring(travel, force, law.damping, self.friction(law.stroke, travel)).geared(self.ratio)
            self._known[key] = Setting(law, self.rig.test(spring, _UNSPRUNG * self.rig.weight / GRAVITY), gas)
        return self._known[key]

    def _oleo(self, stroke: float, hardness: float) -> Setting:
        """`hardness` is the oil's force at the speed of touchdown, over the greatest force allowed."""
        gas_area, oil_area = (math.pi / 4 * each**2 for each in (self.piston.od, self.piston.bore))
        inch = system() == "inch"
        step = 0.00689476 if inch else 0.01
        pressure = step * max(round(self.static / practice("static_ratio") / gas_area / step), 1)
        squeezed = practice("compressed_ratio") * self.static / gas_area + _ATMOSPHERE
        volume = gas_area * stroke / (1 - min((pressure + _ATMOSPHERE) / squeezed, 0.5))

        def law(orifice: float) -> Spring:
            return oleo(gas_area, volume, pressure, stroke, oil_area, math.pi / 4 * orifice**2)

        damping = hardness * self._force / (GRAVITY * self.rig.height / 500)
        step = 0.0254 if inch else 0.05
        orifice = step * max(round((law(1.0).damping / damping) ** 0.25 / step), 1)
        return self._dropped(law(orifice), Gas(pressure, volume, orifice))

    def _coil(self, stroke: float, hardness: float) -> Setting:
        """`hardness` is the force that the stroke adds, over the greatest force allowed."""
        rate = float(f"{hardness * self._force / stroke:.3g}")
        return self._dropped(coil(rate, stroke, round(practice("coil_preload") * self.static, -1)))

    @property
    def _force(self) -> float:
        return self.rig.force_at(min(max(self.absorber.max_load_factor, 2.5), 5.0)) * self.ratio

    def at(self, stroke: float, enough: float = -math.inf) -> Setting:
        """The softest landing that this stroke gives without running out, or the first that is `enough`."""
        if self.absorber.type == "table":
            travel = np.array(
                [*(each for each in self.absorber.travel if each < stroke * (1 - 1e-9)), stroke]
            )
            return self._dropped(Spring(travel, np.interp(travel, self.absorber.travel, self.absorber.force)))
        # Imported late: reading a design needs this module, and only a search needs scipy.
        from scipy.optimize import minimize_scalar

        drop, tried = self._oleo if self.absorber.type == "oleo" else self._coil, []

        def cost(exponent: float) -> float:
            tried.append(setting := drop(stroke, math.exp(exponent)))
            if setting.meets(enough):
                raise _FoundError
            return setting.load_factor + _PENALTY * setting.overload

        with suppress(_FoundError):
            minimize_scalar(cost, bounds=(-1.5, 1.8), method="bounded", options={"xatol": 0.025})
        return min(tried, key=lambda each: (each.overload, each.load_factor))

    def shortest(self, longest: float, start: float = _SHORTEST) -> Setting | None:
        """The shortest round stroke from `start` that meets the load factor. A longer one is softer."""
        step, at, limit = shop_step(5), self.at, self.absorber.max_load_factor
        strokes = [step * n for n in range(round(round_up(start, 5) / step), int(longest / step + 1e-9) + 1)]
        if strokes and start > _SHORTEST and at(strokes[0], limit).meets(limit):
            return at(strokes[0])
        found = bisect_left(strokes, True, key=lambda stroke: at(stroke, limit).meets(limit))
        return at(strokes[found]) if found < len(strokes) else None

    def choose(self, longest: float, start: float = _SHORTEST) -> Setting:
        """The given stroke, or the shortest that will do, or an error with the nearest figures that work."""
        absorber = self.absorber
        if absorber.type == "table" or absorber.stroke != "auto":
            stroke = absorber.table_stroke
            if stroke > longest:
                remedy = f"Give at most {shown(max(round_down(longest), 0))}, or a longer leg."
                key = "absorber.travel" if absorber.stroke == "auto" else "absorber.stroke"
                raise DesignError(key, f"a stroke of {shown(stroke)} does not fit in the leg", remedy)
            return self.at(stroke)
        if setting := self.shortest(longest, start):
            return setting
        longest = max(round_down(longest, 5), 0)
        problem = f"the leg cannot absorb the landing in the {shown(longest)} of stroke that it has room for"
        raise DesignError("absorber.max_load_factor", problem, self.remedy(longest), absorber.max_load_factor)

    def remedy(self, stroke: float) -> str:
        """The nearest figures that work, where this stroke does not."""
        ways, limit = [], self.absorber.max_load_factor
        if self.absorber.type != "table":
            if stroke >= _SHORTEST and not (best := self.at(stroke)).overload:
                ways.append(f"allow a load factor of {math.ceil(best.load_factor * 100 + 0.5) / 100:g}")
            # With the bearings far apart, as a leg long enough would have them.
            free = replace(self, friction=lambda _, travel: self.friction(_SHORTEST, travel))
            if needed := free.shortest(600.0, stroke + 1):
                more = shown(round_up(2 * (needed.stroke - stroke), 5))
                ways.append(
                    f"give it a stroke of {shown(needed.stroke)}, which takes about {more} more length"
                )
        if not ways:
            return (
                f"No stroke gives a load factor of {limit:g} with this spring and tyre: change one of them."
            )
        return f"{', or '.join(ways).capitalize()}."
