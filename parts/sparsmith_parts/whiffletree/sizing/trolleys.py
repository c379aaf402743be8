"""The dimensions of trolleys: clamps for hollow sections, and saddles for channel pairs.

In a trolley's own axes x runs along the lever, y across it and z towards the pin, from the lever's axis.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from sparsmith.catalog.bolts import STEEL_DENSITY, bolt_length, nut_washers
from sparsmith.catalog.files import read_data
from sparsmith.catalog.profiles import Channel, HollowSection
from sparsmith.extend import Thread, find_thread, round_up, shop_step
from sparsmith_parts.whiffletree.sizing.bars import Bar
from sparsmith_parts.whiffletree.sizing.hangers import Turnbuckle
from sparsmith_parts.whiffletree.sizing.ranges import rows_of

SLOT_PLAY = 0.4
"""Between a hanger plate and the slot in its pad, in all."""


def _disc(diameter: float) -> float:
    return math.pi / 4 * diameter**2


@dataclass(frozen=True)
class ClampTrolley:
    """Two side plates, `length` along the lever, that four bolts press on a tube. A dowel joins them."""

    size: str
    tube: HollowSection
    turnbuckle: Turnbuckle
    length: float
    thickness: float
    bolt: Thread
    bolt_pitch: float

    @property
    def pin(self) -> float:
        return self.turnbuckle.pin

    @property
    def fits(self) -> bool:
        return self.turnbuckle.eye_width + 1 <= self.tube.width and 3 * self.pin <= self.length

    @property
    def bolt_height(self) -> float:
        return round_up(self.tube.height + self.bolt.clearance_hole + 1) / 2

    @cached_property
    def arm(self) -> float:
        """From the lever's axis to the dowel: the eye must swing clear of the bolts."""
        return float(round_up(self.bolt_height + (self.turnbuckle.eye_diameter + self.bolt.diameter) / 2 + 3))

    @property
    def bottom(self) -> float:
        return -self.bolt_height - round_up(1.6 * self.bolt.diameter)

    @property
    def top(self) -> float:
        return self.arm + 1.5 * self.pin

    @property
    def grip(self) -> float:
        return self.tube.width + 2 * self.thickness

    @property
    def dowel_length(self) -> float:
        if self.turnbuckle.inch:
            return round_up(self.grip, 5)
        lengths = read_data("rigging")["dowel"]["lengths"]
        return float(next((length for length in lengths if length >= self.grip), math.ceil(self.grip)))

    @property
    def breadth(self) -> float:
        """Twice its farthest reach across the lever."""
        return max(2 * bolt_length(self.bolt, self.grip, washers=0) - self.grip, self.dowel_length)

    @property
    def sleeve_length(self) -> float:
        """Two sleeves keep the eye on the lever's centre line, with play so that they take no clamp force."""
        length = (self.tube.width - self.turnbuckle.eye_width) / 2 - shop_step(0.5)
        return length if length >= 1 else 0.0

    @property
    def sleeve_diameter(self) -> float:
        return self.pin + round_up(6)

    @property
    def sleeve_volume(self) -> float:
        return (_disc(self.sleeve_diameter) - _disc(self.pin)) * self.sleeve_length

    @property
    def plate_volume(self) -> float:
        holes = 4 * _disc(self.bolt.clearance_hole) + _disc(self.pin)
        return (self.length * (self.top - self.bottom) - holes) * self.thickness

    @cached_property
    def made_volume(self) -> float:
        return 2 * (self.plate_volume + self.sleeve_volume)

    @cached_property
    def bought_volume(self) -> float:
        return 4 * _bolt_volume(self.bolt, self.grip) + _disc(self.pin) * self.dowel_length


@dataclass(frozen=True)
class SaddleTrolley:
    """A hanger plate between two channels, welded into a slot of the pad that rests on them.

    The welds lie on the pad's outer face, clear of the channels. A second pad, the keeper, slides over the
    hanger plate, and two bolts through the gap hold the pads to the lever.
    """

    size: str
    channel: Channel
    gap: float
    turnbuckle: Turnbuckle
    width: float
    thickness: float
    throat: float
    pad_thickness: float

    @property
    def pin(self) -> float:
        return self.turnbuckle.pin

    @property
    def fits(self) -> bool:
        return self.thickness <= min(self.gap, self.turnbuckle.jaw) - 2 and 2.5 * self.pin <= self.width

    @cached_property
    def bolt(self) -> Thread:
        return find_thread(self.gap - shop_step(2))

    @property
    def bolt_pitch(self) -> float:
        return self.width + 2 * round_up(self.bolt.across_corners / 2 + 3)

    @cached_property
    def length(self) -> float:
        """Of the pads, along the lever."""
        return self.bolt_pitch + 3 * self.bolt.diameter

    @property
    def leg(self) -> float:
        return self.throat * math.sqrt(2)

    @property
    def pad_width(self) -> float:
        return round_up(self.gap + 2 * max(self.channel.web + 10, self.leg + 5), 10)

    @property
    def breadth(self) -> float:
        return max(self.pad_width, self.turnbuckle.jaw + self.pin)

    @property
    def grip(self) -> float:
        return self.channel.height + 2 * self.pad_thickness

    @property
    def bottom(self) -> float:
        """The hanger plate's welded end, which stands proud of the pad."""
        return -self.grip / 2 - round_up(self.leg + 3)

    @property
    def shoulder(self) -> float:
        """Where the hanger plate starts to taper towards its hole."""
        return self.grip / 2 + round_up(5)

    @cached_property
    def arm(self) -> float:
        return self.shoulder + 2 * self.pin

    @property
    def end_radius(self) -> float:
        return min(1.5 * self.pin, self.width / 2)

    @property
    def tangent(self) -> tuple[float, float]:
        """Where the taper meets the rounded end, as (x, z)."""
        across, along = self.width / 2, self.shoulder - self.arm
        angle = math.atan2(along, across) + math.acos(self.end_radius / math.hypot(across, along))
        return self.end_radius * math.cos(angle), self.arm + self.end_radius * math.sin(angle)

    @property
    def hanger_volume(self) -> float:
        (x, z), radius = self.tangent, self.end_radius
        sweep = 2 * math.acos((z - self.arm) / radius)
        cap = radius**2 / 2 * (sweep - math.sin(sweep))
        area = self.width * (self.shoulder - self.bottom) + (self.width / 2 + x) * (z - self.shoulder) + cap
        return (area - _disc(self.pin)) * self.thickness

    @property
    def pad_volume(self) -> float:
        slot = (self.width + SLOT_PLAY) * (self.thickness + SLOT_PLAY)
        return (
            self.length * self.pad_width - slot - 2 * _disc(self.bolt.clearance_hole)
        ) * self.pad_thickness

    @property
    def weldment_volume(self) -> float:
        return self.hanger_volume + self.pad_volume + self.leg**2 * self.width

    @cached_property
    def made_volume(self) -> float:
        return self.weldment_volume + self.pad_volume

    @cached_property
    def bought_volume(self) -> float:
        return 2 * _bolt_volume(self.bolt, self.grip)


Trolley = ClampTrolley | SaddleTrolley


def _bolt_volume(bolt: Thread, grip: float) -> float:
    washers = nut_washers(bolt, grip, washers=0) * bolt.washer_volume
    return bolt.bolt_volume(bolt_length(bolt, grip, washers=0)) + bolt.nut_volume + washers


def trolley_mass(trolley: Trolley, density: float) -> float:
    """In kg, with plates of `density` and steel fasteners."""
    return (trolley.made_volume * density + trolley.bought_volume * STEEL_DENSITY) * 1e-9


def clamp_trolley(size: str, tube: HollowSection, turnbuckle: Turnbuckle) -> ClampTrolley:
    length, thickness, bolt, pitch = rows_of("clamps")[size]
    return ClampTrolley(size, tube, turnbuckle, length, thickness, find_thread(bolt), pitch)


def trolley_series(bar: Bar, turnbuckle: Turnbuckle) -> list[Trolley]:
    """Every size of trolley that joins this bar to this turnbuckle, the smallest first."""
    profile = bar.profile
    series: list[Trolley]
    if isinstance(profile, Channel):
        series = [
            SaddleTrolley(size, profile, bar.gap, turnbuckle, *row)
            for size, row in rows_of("saddles").items()
        ]
    else:
        series = [clamp_trolley(size, profile, turnbuckle) for size in rows_of("clamps")]
    return [trolley for trolley in series if trolley.fits]
