"""The report's plots: force and moment diagrams, and the retraction."""

from typing import TYPE_CHECKING

import numpy as np

from sparsmith.extend import Plot, in_units, system, unit_of
from sparsmith.loads.ground import decisive
from sparsmith_parts.landing_gear.sizing import Sized
from sparsmith_parts.landing_gear.sizing.layout import NORMAL, Array, spatial
from sparsmith_parts.landing_gear.sizing.statics import Wrench, pure_force

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLES = {
    "Axial force": "kN",
    "Shear force": "kN",
    "Torque": "N·m",
    "Bending in the plane": "N·m",
    "Bending out of the plane": "N·m",
    "Resultant bending": "N·m",
}
_STATIONS = 21

Stretch = tuple[float, float, Wrench]
"""From where to where along a member, and the load that reaches it from the wheel's side."""


def diagrams(origin: complex, axis: complex, stretches: list[Stretch]) -> tuple[Array, Array]:
    """Distances, and the values of `_TITLES` by distance, quantity and case."""
    along, distances, rows = spatial(axis), [], []
    for start, end, load in stretches:
        for distance in np.linspace(start, end, _STATIONS):
            here = load.at(spatial(origin + distance * axis))
            section = here.section(along)
            moments = (
                section.torsion,
                here.moment[:, 2],
                here.moment @ np.cross(NORMAL, along),
                section.bending,
            )
            distances.append(distance)
            rows.append([section.axial, section.shear, *moments])
    return np.array(distances), np.array(rows) / 1000


def _member(
    name: str, names: list[str], data: tuple[Array, Array], marks: dict[str, float], note: str
) -> Plot:
    distances, values = data

    def draw(figure: "Figure") -> None:
        panels = figure.subplots(2, 3, sharex=True)
        for quantity, (axes, (title, unit)) in enumerate(zip(panels.flat, _TITLES.items(), strict=True)):
            axes.axhline(0, color="black", linewidth=0.6)
            lines = axes.plot(distances, in_units(values[:, quantity].round(6), unit), linewidth=1.1)
            for number, line in enumerate(lines):
                line.set_linestyle(("-", "--", ":")[number // 10 % 3])
            axes.set_title(f"{title} [{unit_of(unit)}]")
            axes.set_xticks(list(marks.values()), list(marks))
            axes.locator_params("y", nbins=4)
            axes.grid(True)
        figure.legend(
            lines,
            names,
            loc="outside lower center",
            ncols=2 if len(max(names, key=len)) < 56 else 1,
            frameon=False,
        )

    return Plot(f"Forces and moments in the {name}, at limit load", draw, note, 0.54 + 0.012 * len(names))


def member_plots(sized: Sized) -> list[Plot]:
    basis = sized.gear.basis
    layout, statics = basis.layout, basis.solve(decisive(basis.cases))
    knee, joint = layout.leg_length, layout.leg_length - layout.strut_from_knee
    leg = diagrams(layout.wheel, layout.leg_axis, [(0, joint, statics.wheel), (joint, knee, statics.joint)])
    pivot, lock = layout.arm_length, layout.arm_length + layout.lock_arm
    tail = pure_force(layout.lock, -statics.lock_force)
    arm = diagrams(layout.knee, layout.arm_axis, [(0, pivot, statics.knee), (pivot, lock, tail)])
    names = [f"{number}: {name}" for number, name in enumerate(statics.names, 1)]

    def draw_strut(figure: "Figure") -> None:
        axes = figure.add_subplot()
        bars = axes.barh(range(len(names)), in_units(statics.strut / 1000, "kN"), color="#4578b3", height=0.7)
        axes.bar_label(bars, fmt="%.0f" if system() == "inch" else "%.1f", padding=3)
        axes.set_yticks(range(len(names)), names)
        axes.invert_yaxis()
        axes.margins(x=0.12)
        axes.axvline(0, color="black", linewidth=0.6)
        axes.set_xlabel(f"Axial force [{unit_of('kN')}], tension positive")

    cases = "Of the cases that differ only in size, the largest is shown, undeflected. Tension is positive."
    return [
        _member(
            "leg", names, leg, {"W": 0, "A": joint, "B": knee}, f"W wheel point, A strut, B knee. {cases}"
        ),
        _member("arm", names, arm, {"B": 0, "D": pivot, "E": lock}, "B knee, D pivot, E lock."),
        Plot("Force in the strut, at limit load", draw_strut, aspect=0.08 + 0.025 * len(names)),
    ]


def retraction_plot(sized: Sized) -> Plot:
    layout, travel = sized.gear.basis.layout, sized.gear.basis.layout.travel
    wheel, lock = travel.carry("coupler", layout.wheel), travel.carry("crank", layout.lock)

    def draw(figure: "Figure") -> None:
        panels = figure.subplot_mosaic([["path", "angle"], ["path", "torque"]], width_ratios=(3, 2))
        axes, last = panels["path"], len(wheel) - 1
        shades = {last // 3: "#c9ced6", 2 * last // 3: "#c9ced6", 0: "#4578b3", last: "#de8f38"}
        for index, colour in shades.items():
            for bar in (
                (wheel[index], travel.knee[index], layout.pivot, lock[index]),
                (travel.joint[index], layout.anchor),
            ):
                (line,) = axes.plot(
                    *in_units(np.array([np.real(bar), np.imag(bar)])), "o-", color=colour, markersize=3
                )
            line.set_label({0: "gear down", last: "gear up"}.get(index, ""))
        axes.plot(
            in_units(wheel.real),
            in_units(wheel.imag),
            "--",
            color="black",
            linewidth=0.8,
            label="wheel's path",
        )
        points = (layout.wheel, layout.joint, layout.knee, layout.anchor, layout.pivot, layout.lock)
        for name, point in zip("WABCDE", points, strict=True):
            axes.annotate(
                name, (in_units(point.real), in_units(point.imag)), xytext=(5, -7), textcoords="offset points"
            )
        axes.set(xlabel=f"x, aft [{unit_of('mm')}]", ylabel=f"y, up and inboard [{unit_of('mm')}]")
        axes.set_aspect("equal", adjustable="datalim")
        figure.legend(loc="outside lower center", ncols=3, frameon=False)
        panels["angle"].plot(travel.angles, travel.transmission)
        panels["angle"].set(ylabel="Transmission angle [°]", ylim=(0, 180), yticks=range(0, 181, 45))
        panels["torque"].plot(travel.angles, in_units(sized.retraction.torque / 1000, "N·m"))
        panels["torque"].set(
            xlabel="Angle of the arm [°]", ylabel=f"Actuator torque at 1 g [{unit_of('N·m')}]"
        )
        for each in panels.values():
            each.grid(True)

    note = "The linkage is at dead centre where the transmission angle, between leg and strut, is 0 or 180°."
    return Plot("Retraction", draw, note, 0.58)
