"""What the stress report says about a tube frame."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sparsmith.catalog.plates import plate_data
from sparsmith.checks import format_margin, lowest_per_item
from sparsmith.extend import Analysis, Datum, Notes, Table, bolt_grade, system
from sparsmith.notes import Block, Cell
from sparsmith.strength.tubes import THROAT_PER_WALL
from sparsmith_parts.tube_frame.model import FrameModel, workshop
from sparsmith_parts.tube_frame.notes.plots import margin_plot
from sparsmith_parts.tube_frame.sizing.weldwork import Weldwork
from sparsmith_parts.tube_frame.spec import FrameDesign, TubeFrame

__all__ = ["describe", "describe_frame"]

_COMPONENTS = ("Fx [N]", "Fy [N]", "Fz [N]", "Mx [N·mm]", "My [N·mm]", "Mz [N·mm]")
_JOINTS = (
    "At each node the widest tube is the chord. A brace's load counts as a K joint as far as braces beside "
    "it balance it, as a T joint as far as the chord takes it away in shear, and as an X joint for the rest.",
    "The chord's wall is weakened by its own stress at ultimate load, so a joint's margin is not a factor on "
    "all loads. Weld beads add no strength, and a sleeve carries the braces without the wall inside it.",
    "Forces and frame buckling take the joints as rigid. Sway and the deflection check allow for their give.",
)
_BENDS = (
    "A bent tube is analysed as straight from node to node. Its checks add the moment from each bend's "
    "distance to its node, and allow for flattening. A bend on which tubes stand is also checked as a mitre."
)
_SPLICES = "A bay with a splice is analysed and checked as if it were all of the narrower tube."


def describe(design: TubeFrame, analysis: Analysis[Weldwork], model: FrameModel) -> Notes:
    """The frame's chapters, with the user's loads and the reactions."""
    notes, frame = describe_frame(design, analysis, model), analysis.sized.frame
    supports = [frame.layout.numbers[node] for node in design.supports]
    reactions = [
        (case.name, case.level, node, forces)
        for case, rows in zip(design.cases, frame.solution.reactions[:, supports].tolist(), strict=True)
        for node, forces in zip(design.supports, rows, strict=True)
    ]
    applied = [
        (case.name, case.level, node, list(load))
        for case in design.cases
        for node, load in case.loads.items()
    ]
    loads: list[Block] = [
        f"The loads are the design's own. Limit loads are multiplied by {design.safety_factor:g} for the "
        "checks at ultimate load; ultimate cases are taken as they are, and are not checked for yield.",
        *([_loads_table("Loads at the nodes", applied)] if applied else []),
    ]
    if inertia := [(case.name, *case.inertia) for case in design.cases if any(case.inertia)]:
        loads.append(Table("Inertia on the tubes' own mass", ["Case", "x [g]", "y [g]", "z [g]"], inertia))
    note = "On the frame, at the level of each case."
    return replace(
        notes,
        loads=loads,
        findings=[
            *notes.findings,
            replace(_loads_table("Reactions", reactions), note=note, file="reactions"),
        ],
        not_checked=[*notes.not_checked, "The attachments at the supports and where the loads come in."],
    )


def describe_frame(
    design: FrameDesign, analysis: Analysis[Weldwork], model: FrameModel | None = None
) -> Notes:
    """All that holds for a frame wherever its loads come from. The cut list needs the `model`."""
    weldwork = analysis.sized
    layout = weldwork.frame.layout
    pinned = bool(layout.frame.released.any())
    return Notes(
        findings=[margin_plot(analysis), _tubes(analysis), *_buckling(weldwork), *_search(weldwork)],
        workshop=[
            " ".join([*workshop.CUTTING, *workshop.welding(design, weldwork)]),
            *(
                [workshop.cut_list(weldwork, model), *workshop.reinforcement(weldwork, model)]
                if model
                else []
            ),
            *workshop.bends(weldwork),
            *workshop.splices(weldwork),
            workshop.jig(weldwork),
            *workshop.offsets(weldwork),
            *([workshop.bolted_joints(weldwork)] if weldwork.splices else []),
        ],
        data=_data(design, weldwork),
        assumed=[
            "Tubes are straight Euler-Bernoulli members, whose axes meet at the nodes"
            + (
                ", but for those that are listed: rigid arms join them. "
                if layout.offsets
                else " without offset. "
            )
            + "Supports are rigid. Forces and displacements are first-order.",
            f"A tube buckles as a column with K = {design.effective_length_factor:g} on its length between "
            "nodes. Its largest moment is taken to act all along it, and is amplified by its own end load "
            "and by sway of the frame. Where it matters, each strut also leans by 1 in 400.",
            "The parent metal's strength holds at the joints."
            if not layout.metal.weldable
            else "The near-weld strength holds all along each tube, except in the buckling curves.",
            f"The welds between tubes are as the drawing demands. A throat of {THROAT_PER_WALL:g} walls "
            "is stronger than the tube beside it, at 0.75 of the near-weld strength across the weld and 0.58 "
            "along it, so the tube's checks cover it.",
            "The yield strength is the same in compression as in tension.",
            *([_BENDS] if layout.passages.turns.any() else []),
            *([_SPLICES] if weldwork.telescopes else []),
            *(_JOINTS if weldwork.frame.joints else []),
            *(
                ["Pinned ends are ball joints in the analysis, but are drawn as coped ends."]
                if pinned
                else []
            ),
            *([] if layout.inertia.any() else ["The frame's own mass is not among the loads."]),
        ],
        not_checked=[
            "Fatigue of the tubes and welds, and vibration of the tubes.",
            "Crookedness and residual stress from welding, beyond what the column curves allow for.",
            *(["Slip and preload of the bolted joints, and their flexibility."] if weldwork.splices else []),
        ],
    )


def _loads_table(title: str, entries: Sequence[tuple[str, str, str, list[float]]]) -> Table:
    shown = 6 if any(abs(each) >= 0.05 for *_, load in entries for each in load[3:]) else 3
    rows: list[list[Cell]] = [
        [case, level, node, *(round(each, 1 if system() != "inch" else 4) + 0.0 for each in load[:shown])]
        for case, level, node, load in entries
    ]
    return Table(title, ["Case", "Level", "Node", *_COMPONENTS[:shown]], rows)


def _tubes(analysis: Analysis[Weldwork]) -> Table:
    frame = analysis.sized.frame
    lowest = {check.item: check for check in lowest_per_item(analysis.checks)}
    axial = frame.forces.ultimate_axial
    moment = (frame.forces.moment * frame.layout.factors).max(axis=1)
    rows: list[list[Cell]] = [
        [
            name,
            str(frame.sizes[tube]),
            workshop.figure(frame.layout.frame.lengths[tube]),
            round(max(axial[:, tube].max(), 0)),
            round(max(-axial[:, tube].min(), 0)),
            round(moment[tube]),
            format_margin(lowest[frame.layout.wholes[tube]].margin),
        ]
        for tube, name in enumerate(frame.layout.tubes)
    ]
    columns = ["Tube", "Size", "Length [mm]", "Tension [N]", "Compression [N]", "Moment [N·mm]", "Margin"]
    return Table(
        "Tubes",
        columns,
        rows,
        "The largest first-order forces at ultimate load, each in its own case.",
        "tubes",
    )


def _buckling(weldwork: Weldwork) -> list[str]:
    (factor, case), (elastic, _) = weldwork.frame.buckling, weldwork.frame.elastic_buckling
    if not np.isfinite(factor):
        return ["No tube is in compression, so the frame cannot buckle."]
    name = weldwork.frame.layout.cases.names[case]
    return [
        f'The frame as a whole buckles at {factor:.3g} times ultimate load, in case "{name}". '
        f"If it stayed elastic, the factor would be {elastic:.3g}."
    ]


def _search(weldwork: Weldwork) -> list[str]:
    selection = weldwork.frame.selection
    if not selection.automatic:
        return ["Every size is given by the design, and is checked as it is."]
    if selection.proven:
        return [
            "No choice of tubes is lighter with the sleeves, gussets and caps that it needs: all were tried."
        ]
    return [
        f"The sizes are the best of {selection.analyses} choices that were analysed. "
        "There are too many to try them all, so a lighter one may exist."
    ]


def _data(design: FrameDesign, weldwork: Weldwork) -> list[Datum]:
    layout = weldwork.frame.layout
    plates = [
        *(each.thickness for each in weldwork.caps),
        *(each.thickness for each in weldwork.sleeves),
        *(each.thickness for each in weldwork.gussets),
        *(each.flange.thickness for each in weldwork.splices),
    ]
    metals = dict.fromkeys(map(layout.metal_of, [*(size.wall for size in weldwork.frame.sizes), *plates]))
    data = [datum for metal in metals for datum in metal.data("weld_strength")]
    data += [design.stock.datum] if weldwork.frame.selection.automatic else []
    data += [plate_data()] if weldwork.splices else []
    if (weldwork.caps or weldwork.sleeves or weldwork.gussets) and (
        sheet := plate_data(layout.plate_series)
    ) not in data:
        data.append(sheet)
    if weldwork.splices:
        data += [thread.datum() for thread in dict.fromkeys(each.flange.thread for each in weldwork.splices)]
        grades = (bolt_grade(each.flange.thread, design.bolted_joints.grade, "") for each in weldwork.splices)
        data += [grade.datum() for grade in dict.fromkeys(grades)]
    return data
