"""What one design may choose from, and which turnbuckle and trolley suit a load."""

import math
from collections.abc import Collection, Sequence
from itertools import product

from sparsmith.catalog.files import read_data
from sparsmith.catalog.profiles import Channel, HollowSection, channels, hollow_sections
from sparsmith.errors import nearest
from sparsmith.extend import DesignError, first_passing
from sparsmith_parts.whiffletree.sizing.bars import Bar, Beam, find_bar
from sparsmith_parts.whiffletree.sizing.criteria import Criteria
from sparsmith_parts.whiffletree.sizing.hangers import Turnbuckle, shank_allowable, turnbuckle_sizes
from sparsmith_parts.whiffletree.sizing.ranges import Kind, rows_of, usual
from sparsmith_parts.whiffletree.sizing.trolley_checks import Rated, crushing_load, dowel_stress
from sparsmith_parts.whiffletree.sizing.trolleys import clamp_trolley, trolley_mass, trolley_series

_NARROW = {read_data("rigging")[table]["narrow_clamp"] for table in ("workshop", "inch")}


def _spelt(name: str, known: Collection[str], key: str) -> str:
    """A size as the catalogue spells it. "auto" stays as it is."""
    spelling = {each.replace(" ", "").casefold(): each for each in (*known, "auto")}
    if (folded := name.replace(" ", "").casefold()) not in spelling:
        raise DesignError(key, "no such size", nearest(name, spelling.values()), name)
    return spelling[folded]


def _offered(name: str, kind: Kind, key: str) -> list[str]:
    name = _spelt(name, rows_of(kind), key)
    return usual(kind) if name == "auto" else [name]


def _unweldable(criteria: Criteria) -> DesignError | None:
    """Why the design's metals allow no channel pairs, if they do not."""
    for key, metal in (("material", criteria.metal), ("trolleys.material", criteria.plate)):
        if not metal.weldable:
            remedy = 'Choose a weldable metal, or set sections = ["hollow"].'
            return DesignError(key, "cannot be welded, as channel pairs and saddles are", remedy, metal.name)
    return None


class Stock:
    """`bars` are sorted by mass per length. `kit` holds the design's own levers, one entry to a table."""

    def __init__(self, criteria: Criteria) -> None:
        design = criteria.design
        self.criteria = criteria
        own = {name: Channel(name, **dict(spec)) for name, spec in design.channels.items()}
        groups: dict[str, Sequence[HollowSection | Channel]] = {
            "hollow": hollow_sections(),
            "channels": (*channels(), *own.values()),
        }
        bars: list[Bar] = []
        for number, name in enumerate(design.sections, 1):
            group = groups.get(name.casefold())
            bars += map(Bar, group) if group else [find_bar(name, f"sections[{number}]", own)]
        self.kit = [
            Beam(find_bar(entry.profile, f"kit[{number}].profile", own), entry.length)
            for number, entry in enumerate(design.kit, 1)
        ]
        bars = [beam.bar for beam in self.kit] or bars
        self.unwelded = _unweldable(criteria) if any(bar.paired for bar in bars) else None
        if self.unwelded:
            bars = [bar for bar in bars if not bar.paired]
            if self.kit or not bars:
                raise self.unwelded
        self.bars = sorted(
            dict.fromkeys(bars), key=lambda bar: (round(bar.section.area, 6), -bar.section.modulus)
        )
        names = rows_of("turnbuckles")
        rated = design.turnbuckles.items()
        ratings = {_spelt(name, names, f"turnbuckles.{name}"): rating for name, rating in rated}
        allowed = _offered(design.turnbuckle, "turnbuckles", "turnbuckle")
        self.turnbuckles = [size for size in turnbuckle_sizes(ratings) if size.name in allowed]
        self._clamps = _offered(design.trolleys.clamp, "clamps", "trolleys.clamp")
        self._saddles = _offered(design.trolleys.saddle, "saddles", "trolleys.saddle")
        self._limits = {key: self._limit(*key) for key in product(self.turnbuckles, ("eye", "fork"))}
        self._series: dict[tuple[Bar, float], list[Rated]] = {}
        self._most_loads: dict[Bar, float] = {}

    def _limit(self, size: Turnbuckle, end: str) -> float:
        safety = self.criteria.design.safety_factor
        shank = shank_allowable(size, safety).values * math.pi / 4 * size.thread.root_diameter**2
        limits = [shank, *(size.rating(part).force for part in ("body", "fork", end))]
        if end == "eye":
            # The next lever is not known yet: leave its dowel the strength to span four diameters.
            stress = dowel_stress(safety, size.pin, 4 * size.pin, size.pin).values
            limits.append(read_data("rigging")["dowel"]["yield_strength"] / stress)
        return float(min(limits))

    def mass(self, beam: Beam) -> float:
        return beam.volume * self.criteria.metal.density * 1e-9

    def most_load(self, bar: Bar) -> float:
        """No trolley on `bar` has a greater capacity. On a thin tube, none needs to be rated to know that."""
        if isinstance(bar.profile, Channel):
            return math.inf
        if bar not in self._most_loads:
            longest = max(self._clamps, key=lambda size: rows_of("clamps")[size][0])
            clamp = clamp_trolley(longest, bar.profile, self.turnbuckles[0])
            self._most_loads[bar] = crushing_load(self.criteria, clamp)
        return self._most_loads[bar]

    def turnbuckle(self, pull: float, bar: Bar, least: Turnbuckle | None = None) -> Turnbuckle | None:
        """Of the sizes from `least` on that fit `bar`, the smallest for `pull`, or else the strongest."""
        sizes = self.turnbuckles[self.turnbuckles.index(least) :] if least else self.turnbuckles
        fitting = [size for size in sizes if self.trolleys(bar, size, narrow=False)]
        # The hanger and its trolley are not chosen yet: 2 % and 50 N stand for their weight.
        usages = ((1.02 * pull + 50) / self._limits[size, bar.end] for size in fitting)
        return fitting[first_passing(usages)] if fitting else None

    def trolleys(self, bar: Bar, turnbuckle: Turnbuckle, narrow: bool) -> list[Rated]:
        """The trolleys that join `bar` to `turnbuckle`, the smallest first."""
        key, allowed = (bar, turnbuckle.pin), self._saddles if bar.paired else self._clamps
        if (series := self._series.get(key)) is None:
            series = self._series[key] = [
                Rated(self.criteria, trolley, trolley_mass(trolley, self.criteria.plate.density))
                for trolley in trolley_series(bar, turnbuckle)
                if trolley.size in allowed
            ]
        if narrow or len(allowed) == 1:
            return series
        return [rated for rated in series if rated.trolley.size not in _NARROW]
