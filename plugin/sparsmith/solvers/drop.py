"""A mass that falls on a leg and its tyre, followed until it first comes to rest (NACA Report 1154)."""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sparsmith.design.units import GRAVITY
from sparsmith.errors import RangeError

Array = NDArray[np.float64]

_SAMPLES = 1000
_STOP = 3e4
"""N/mm, of the stops at both ends of a hydraulic strut's stroke."""
_CREEP = 0.02
"""m/s, over which friction turns round."""


class Spring:
    """What lies between airframe and axle, measured vertically, in mm and N.

    `force[0]` is the preload and `travel[-1]` a hard stop. `damping` times the square of the speed in m/s
    adds to the force, and so does `friction`: a share of the ground's force, for each travel or for all.
    """

    def __init__(
        self, travel: ArrayLike, force: ArrayLike, damping: float = 0.0, friction: ArrayLike = 0.0
    ) -> None:
        travels = np.asarray(travel, float)
        # Two points that differ only by rounding are one.
        apart = np.abs(np.diff(travels, prepend=np.inf)) > 1e-9
        self.travel: Array = travels[apart]
        self.force: Array = np.asarray(force, float)[apart]
        self.damping = damping
        self.friction: Array = np.broadcast_to(np.asarray(friction, float), travels.shape)[apart]
        rises = np.all(np.diff(self.travel) > 0) and np.all(np.diff(self.force) >= 0)
        if not (rises and self.travel[0] == 0 and np.isfinite(self.force).all() and self.force[-1] > 0):
            raise RangeError("", "the leg's force does not rise along its travel", "Give a stiffer leg.")
        if self.friction.max() >= 1:
            raise RangeError(
                "", "friction locks the leg", "Set it more upright, or its bearings further apart."
            )

    @property
    def stroke(self) -> float:
        return float(self.travel[-1])

    def force_at(self, travel: float) -> float:
        return float(np.interp(travel, self.travel, self.force))

    def travel_at(self, force: float) -> float:
        return float(np.interp(force, self.force, self.travel))

    def geared(self, ratio: float) -> Self:
        """As the axle feels it, where that rises by `ratio` times the spring's own stroke."""
        return type(self)(self.travel * ratio, self.force / ratio, self.damping / ratio**3, self.friction)


def coil(rate: float, stroke: float, preload: float = 0.0) -> Spring:
    """A linear spring; `rate` is in N/mm."""
    return Spring([0, stroke], [preload, preload + rate * stroke])


def oleo(
    gas_area: float,
    gas_volume: float,
    pressure: float,
    stroke: float,
    oil_area: float,
    orifice_area: float,
    density: float = 870.0,
    discharge: float = 0.9,
    exponent: float = 1.1,
    friction: float = 0.0,
) -> Spring:
    """Gas over oil with a fixed orifice. Volume and gauge pressure are as extended; density in kg/m³."""
    if gas_volume <= gas_area * stroke:
        raise RangeError("", "the piston sweeps more than the gas's volume", "Give more gas or less stroke.")
    atmosphere, travel = 0.1013, np.linspace(0, stroke, 81)
    absolute = (pressure + atmosphere) * (gas_volume / (gas_volume - gas_area * travel)) ** exponent
    damping = 1e-6 * density * oil_area**3 / (2 * (discharge * orifice_area) ** 2)
    return Spring(travel, (absolute - atmosphere) * gas_area, damping, friction)


@dataclass(frozen=True, eq=False)
class History:
    """The first stroke from touchdown, in s, mm, m/s and N. `speed` is the upper mass's, downwards."""

    time: Array
    stroke: Array
    stroke_rate: Array
    deflection: Array
    speed: Array
    leg_force: Array
    ground_force: Array


def _pieces(xs: Array, *curves: Array) -> tuple[list[float], list[list[float]]]:
    """The inner knots, and each piece's first knot, then each curve's value there, then each one's slope."""
    slopes = np.diff(curves) / np.diff(xs)
    return xs[1:-1].tolist(), np.vstack([np.array([xs, *curves])[:, :-1], slopes]).T.tolist()


def _along(xs: Array, ys: Array, x: Array) -> Array:
    """Linear interpolation, in which the ends run straight on."""
    piece = np.searchsorted(xs[1:-1], x, "right")
    return np.asarray(ys[piece] + (np.diff(ys) / np.diff(xs))[piece] * (x - xs[piece]))


def _restless() -> RangeError:
    return RangeError("", "the dropped mass does not come to rest", "Check the leg's forces and their units.")


def _usual_duration(spring: Spring, tyre: tuple[Array, Array], speed: float) -> float:
    return float(2.5e-3 * (spring.stroke + tyre[0][-2]) / speed)


def _until_rest(
    rates: Callable[[Array, float], list[float]], start: list[float], duration: float
) -> tuple[Array, Array]:
    """Times and states, until neither the mass sinks nor the leg closes. `duration` is a guess.

    A state is the upper mass's travel and speed, and then the stroke and its rate. The leg goes on closing
    after the lowest point, as the tyre springs back.
    """
    # Importing scipy takes as long as sizing a spring leg, which needs none of it.
    from scipy.integrate import odeint

    for _ in range(8):
        times = np.linspace(0, duration, _SAMPLES)
        states = odeint(rates, start, times, rtol=3e-5, atol=3e-4, mxstep=20_000)
        last = int(np.argmax(np.maximum(states[:, 1], states[:, -1]) <= 0))
        if last > _SAMPLES // 10:
            return times[: last + 1], states[: last + 1].T
        duration *= 2 * (last + 1) / _SAMPLES if last else 3
    raise _restless()


def _swing(travels: Array, braking: Array, speed: float, duration: float) -> tuple[Array, Array, Array]:
    """Times, travels and speeds down to the lowest point, under a deceleration that rises with the travel.

    That is straight between its knots, so the square of the speed is a parabola there.
    """
    lengths = np.diff(travels)
    slopes = np.diff(braking) / lengths
    squares = 1000 * speed**2 - np.cumsum([0, *((braking[1:] + braking[:-1]) * lengths)[:-1]])
    last = np.count_nonzero(squares > 0) - 1
    stopping = braking[last] + math.sqrt(braking[last] ** 2 + slopes[last] * squares[last])
    if not stopping > 0:
        raise _restless()
    # Spaced as a linear spring would pass them in equal times.
    way = (travels[last] + squares[last] / stopping) * np.sin(np.linspace(0, math.pi / 2, _SAMPLES))
    piece = np.searchsorted(travels[1:-1], way, "right")
    into = way - travels[piece]
    speeds = np.sqrt(
        np.maximum(squares[piece] - into * (2 * braking[piece] + slopes[piece] * into), 0) / 1000
    )
    times = np.append(0.0, np.cumsum(np.diff(way) / (500 * (speeds[1:] + speeds[:-1]))))
    rest = times[-1]
    tick = min(duration / (_SAMPLES - 1), 10 * rest / _SAMPLES)
    time = tick * np.arange(math.ceil(rest / tick) + 1)
    # The last sample lies just past the lowest point, about which the motion is symmetric.
    mirrored = rest - np.abs(rest - time)
    return time, np.interp(mirrored, times, way), np.sign(rest - time) * np.interp(mirrored, times, speeds)


def _one_mass(spring: Spring, tyre: tuple[Array, Array], mass: float, speed: float, lift: float) -> History:
    """Without a damper, leg and tyre are one spring. The wheel's own hop, which soon dies, is left out."""
    sliding = np.maximum.accumulate(spring.force / (1 - spring.friction))
    forces = np.concatenate([sliding, tyre[1]])
    strokes = np.concatenate([spring.travel, np.interp(tyre[1], sliding, spring.travel, left=0)])
    travels, order = np.unique(strokes + np.interp(forces, tyre[1], tyre[0]), return_index=True)
    forces, strokes = forces[order], strokes[order]
    braking = (forces + lift) / mass - GRAVITY
    time, travel, sinking = _swing(travels, braking, speed, _usual_duration(spring, tyre, speed))
    stroke, force = np.interp(travel, travels, strokes), np.interp(travel, travels, forces)
    return History(time, stroke, np.gradient(stroke, time) / 1000, travel - stroke, sinking, force, force)


def _two_masses(
    spring: Spring, tyre: tuple[Array, Array], mass: float, unsprung: float, speed: float, lift: float
) -> History:
    """The stops are stiff springs, so that the preload and the end of the stroke need no events."""
    # Plain floats, with which the solver's thousands of calls are quicker than with numpy's.
    slack, damping = float(spring.force[0]) / _STOP + 1e-6, float(spring.damping)
    upper, unsprung, lift = float(mass - unsprung), float(unsprung), float(lift)
    travels = np.concatenate([[-slack - 1, -slack], spring.travel, [spring.stroke + 1]])
    forces = np.concatenate([[-_STOP, 0], spring.force, [spring.force[-1] + _STOP]])
    shares = np.pad(spring.friction, (2, 1), "edge")
    (leg_knots, leg_pieces), (tyre_knots, tyre_pieces) = _pieces(travels, forces, shares), _pieces(*tyre)
    # Without this the wheel would ring on the stop until the preload is overcome, and slow the solver.
    settling = math.sqrt(1000 * _STOP * unsprung)

    def rates(state: Array, _: float) -> list[float]:
        travel, sinking, stroke, rate = state.tolist()
        deflection = travel - stroke - slack
        knot, ground, stiffness = tyre_pieces[bisect_right(tyre_knots, deflection)]
        ground = ground + stiffness * (deflection - knot) if deflection > 0 else 0.0
        knot, leg, share, stiffness, growth = leg_pieces[bisect_right(leg_knots, stroke)]
        leg = leg + stiffness * (stroke - knot) + damping * rate * abs(rate)
        if stroke < 0:
            leg += settling * rate * min(-stroke / slack, 1.0)
        leg += (share + growth * (stroke - knot)) * ground * math.tanh(rate / _CREEP)
        above, below = GRAVITY - (leg + lift) / upper, GRAVITY + (leg - ground) / unsprung
        changes = [1000 * sinking, above, 1000 * rate, above - below]
        if sinking >= 0 or rate >= 0:
            return changes
        # On the rebound time slows smoothly to a halt, which is cheaper than an event.
        pace = max(1 + 20 * max(sinking, rate) / speed, 0.0)
        return [pace * each for each in changes]

    start = [0.0, speed, -slack, 0.0]
    time, (travel, sinking, stroke, rate) = _until_rest(rates, start, _usual_duration(spring, tyre, speed))
    deflection = travel - stroke - slack
    # The forces of `rates` again, for all times at once. The drop's balance of energy holds the two together.
    ground = np.where(deflection > 0, _along(*tyre, deflection), 0.0)
    leg = _along(travels, forces, stroke) + damping * rate * np.abs(rate)
    leg += settling * rate * np.clip(-stroke / slack, 0.0, 1.0)
    leg += _along(travels, shares, stroke) * ground * np.tanh(rate / _CREEP)
    return History(time, np.maximum(stroke, 0), rate, deflection, sinking, leg, ground)


def simulate_drop(
    spring: Spring, tyre: tuple[Array, Array], mass: float, unsprung: float, speed: float, lift: float = 0.0
) -> History:
    """`mass` in kg, of which `unsprung` is below the spring, touches down at `speed` with `lift` in N.

    `tyre` holds its deflections and forces, from zero; the last but one is where it bottoms.
    """
    if spring.damping:
        return _two_masses(spring, tyre, mass, min(max(unsprung, 1e-3 * mass), mass / 2), speed, lift)
    return _one_mass(spring, tyre, mass, speed, lift)
