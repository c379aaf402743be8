"""What the stress report says about an engine mount."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from sparsmith.catalog.files import read_data
from sparsmith.catalog.lug_curves import lug_curves
from sparsmith.catalog.pins import pin_data
from sparsmith.catalog.plates import bar_data, plate_data
from sparsmith.extend import Analysis, Datum, Notes, Plot, bare, in_units, shown, unit_of
from sparsmith_parts.engine_mount.notes import tables
from sparsmith_parts.engine_mount.sizing import jig
from sparsmith_parts.engine_mount.sizing.isolators import STOPS
from sparsmith_parts.engine_mount.sizing.results import Mount
from sparsmith_parts.engine_mount.spec import EngineMount
from sparsmith_parts.tube_frame import describe_frame

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from sparsmith_parts.engine_mount.model import MountModel


def describe(design: EngineMount, analysis: Analysis[Mount], model: "MountModel") -> Notes:
    """The frame's chapters, with the engine's loads before them and the fittings after."""
    mount, engine = analysis.sized, design.engine
    frame, loads = describe_frame(design, mount.frame, model), mount.loads
    place = ", ".join(f"{bare(each):.1f}" for each in engine.centre)
    raised = mount.misfit.cases.fitting
    for_sway = f", or {raised:.3g} with sway where tubes load them" if raised > loads.fitting.value else ""
    summary = (
        f"The engine and its accessories weigh {shown(engine.total_mass, 'kg'):.4g}, at ({place}) "
        f"{unit_of('mm')}. Each figure is "
        f"the severest of {', '.join(rule.name for rule in loads.rules)}. Ultimate load is "
        f"{loads.safety.value:g} times limit load ({loads.safety.paragraphs}). Fittings take a further "
        f"{loads.fitting.value:g} ({loads.fitting.paragraphs}){for_sway}. Every flight condition is "
        "combined with each rating's torque, and is also taken without torque. Emergency cases are "
        "ultimate and act alone."
    )
    extremes, every = tables.airframe_forces(design, mount)
    return Notes(
        loads=[summary, tables.working(loads.working), tables.conditions(mount), tables.cases(mount)],
        findings=[
            *frame.findings,
            _isolator_plot(design, mount),
            tables.isolator_extremes(design, mount),
            *tables.frequencies(mount),
            extremes,
            tables.isolator_forces(design, mount),
            every,
        ],
        workshop=[
            *frame.workshop,
            " ".join(jig.sequence(mount)),
            " ".join(jig.installation(design, mount)),
            *jig.tables(mount),
            *([jig.firewall_table(holes)] if (holes := jig.firewall_holes(design, mount)) else []),
            *(
                ["The folder fixture holds the dummy engine and the loads for the static test."]
                if analysis.annexes
                else []
            ),
        ],
        data=list(dict.fromkeys((*frame.data, *_data(design, mount)))),
        assumed=[*_assumed(design, mount), *frame.assumed],
        not_checked=[*frame.not_checked, *_not_checked(design, mount)],
    )


def _isolator_plot(design: EngineMount, mount: Mount) -> Plot:
    cases = mount.loads.factored
    forces = np.linalg.norm(mount.suspension.forces, axis=2) * np.reshape(cases.safety, (-1, 1))
    forces, label = in_units(forces, "N"), f"Force at ultimate load [{unit_of('N')}]"
    # A case that reaches no stop has the same forces at full travel, and is shown once.
    distinct = np.unique(forces.round(), axis=0, return_index=True)[1]
    worst = distinct[np.argsort(forces[distinct].max(axis=1), kind="stable")[-12:]]

    def draw(figure: "Figure") -> None:
        axes, count = figure.subplots(), len(design.isolators)
        bars = [
            axes.barh(
                np.arange(len(worst)) + 0.8 * (0.5 - (index + 0.5) / count), forces[worst, index], 0.8 / count
            )
            for index in range(count)
        ]
        axes.set_yticks(range(len(worst)), [cases.names[case][:48] for case in worst])
        axes.set_xlabel(label)
        axes.legend(bars, [isolator.name[:30] for isolator in design.isolators], loc="lower right")

    return Plot("The cases that load the isolators most", draw, aspect=0.55)


def _data(design: EngineMount, mount: Mount) -> Iterator[Datum]:
    rules, limits = read_data("rules"), read_data("rod_ends")["limits"]
    yield from (rule.datum() for rule in mount.loads.rules)
    if design.engine.rotor:
        gyroscopic = rules["gyroscopic"]
        values = "yaw {yaw_rate:g} rad/s, pitch {pitch_rate:g} rad/s, load factor {load_factor:g}"
        yield Datum("Gyroscopic case", values.format(**gyroscopic), gyroscopic["source"], gyroscopic["basis"])
    stiffness = f"{STOPS['stop_stiffness']:g} times as stiff as the stiffest isolator"
    values = f"at {shown(STOPS['stop'])} unless given, {stiffness}"
    yield Datum("Isolators' stops", values, STOPS["source"], STOPS["basis"])
    yield from (*mount.metal.data("weld_strength", "shear_strength"), plate_data(), bar_data())
    for bolted in mount.bolted:
        yield from (bolted.bolt.datum(), bolted.grade.datum())
    for each in mount.attachments:
        bracket = each.bracket
        yield from (*each.insert.rod_end.data(), bracket.bolt.datum(), bracket.grade.datum())
        yield from (*bracket.pin_metal.data("shear_strength"), *pin_data(bracket.pin.pin.standard))
        yield from lug_curves(mount.metal).data(bracket.ear.thickness)
        yield Datum(
            "Bearing factor", f"{rules['bearing']['factor']:g}", rules["bearing"]["source"], "assumed"
        )
        yield Datum(
            "Side load on a rod end", f"{limits['side_fraction']:g} C0", limits["side_source"], "standard"
        )


def _assumed(design: EngineMount, mount: Mount) -> Iterator[str]:
    yield from (f"Of {rule.name}, {rule.unconfirmed}." for rule in mount.loads.rules if rule.unconfirmed)
    yield (
        "The engine is rigid. The isolators are linear springs on a rigid base, and pass no moment at their "
        "elastic centres. Every case is repeated at full travel: on stops all round each "
        "isolator, with the forces acting at the displaced centres."
    )
    yield (
        f"No support is further than {shown(design.misfit)} from its place once "
        "the mount is shimmed. The load "
        "that this locks in, one support at a time, is added in the tubes, their joints and the attachments."
    )
    if design.engine.reduction == 1:
        yield "The torque is that of the crankshaft. An engine with a reduction gear needs engine.reduction."
    if "behind_cabin" not in design.engine.model_fields_set:
        yield "The engine is neither behind nor above the cabin; if it is, set engine.behind_cabin."
    if any(design.pad_of(pad.name).bolt_circle == "auto" for pad in mount.pads):
        yield "The pads have the smallest bolt pattern that works. Give that of your isolators under [pad]."
    if not design.envelope or design.wing:
        yield "Conditions that come from the rules have an angle of attack of zero."
    yield (
        "The fittings are rigid in the frame's analysis. Their stresses are elastic "
        "unless a check says otherwise, and are held "
        "against the strength beside a weld."
    )
    for cup in {(each.seat, each.spacer): each for each in mount.cups}.values():
        yield (
            f"A cup's bolt is clamped on a spacer of {shown(cup.spacer):.1f} to the engine's lug, "
            f"{shown(cup.seat):.1f} from the plate. pad.spacer_diameter and pad.seat change these."
        )
    if mount.cups:
        yield "A cup's rubber presses evenly on its plate, and the two rubbers' preloads cancel."
        yield "A cup's spacer meets the hole in its plate as a stop across the axis."
        yield "No rubber holds a cup from tilting: the tubes carry the whole moment of their offsets."
    if mount.bushings:
        yield (
            "A bushing's reaction acts at the airframe's face, so the tubes carry the moment of its offset. "
            "Its bolt, washer and weld are checked for all of that moment too, on a rigid airframe."
        )
    if mount.attachments:
        yield "The ball of each rod end turns freely. Its lock nut takes none of the shank's bending."
        yield "Each bracket lies flat on a rigid airframe, whose face is as the table of holes gives it."
        if mount.metal.alloy != "steel":
            yield "The allowed thread pressure is that of steel unless thread_pressure is given."
        if design.heat_treated_after_welding:
            yield f"The brackets are of {mount.metal.name}, heat treated after welding as the frame is."


def _not_checked(design: EngineMount, mount: Mount) -> Iterator[str]:
    engine = design.engine
    yield "The airframe behind the attachments, the engine's own lugs, and the preload of bolts."
    yield "Landing and ground loads, loss of a blade, sudden stoppage, and fire."
    yield "Fatigue and wear, and the clearance round the engine as it moves."
    if mount.cups:
        yield "The isolators' own spacers and end plates."
    if engine.type == "electric":
        yield "The torque of a short circuit, unless engine.torque_factor covers it."
    if not all(isolator.max_force for isolator in design.isolators):
        yield "The strength of the isolators; max_force checks it."
    if not design.wing:
        yield "Gusts, unless the envelope holds them; a [wing] table adds them."
    if not engine.takeoff.thrust:
        yield "Thrust; give it with each rating."
    if not engine.rotor:
        yield "The gyroscopic couple; engine.rotor adds it."
    if not engine.inertia:
        yield "Resonance of the engine on its isolators; engine.inertia gives the natural frequencies."
    if mount.bare:
        yield f"The attachment at {', '.join(mount.bare)}."
