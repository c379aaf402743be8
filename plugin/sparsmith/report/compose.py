"""From a result to the content of its report, chapter by chapter."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import filterfalse
from typing import TypeGuard, get_args
from urllib.parse import quote

from sparsmith import notes
from sparsmith.cad.mass import MassProperties
from sparsmith.cad.survey import Survey
from sparsmith.checks import Check, Verification, lowest_per_item
from sparsmith.design.fingerprint import fingerprint
from sparsmith.design.shown import in_units, reworded, table_in_units, unit_of
from sparsmith.design.units import system, using
from sparsmith.formula import format_number
from sparsmith.report.caveats import caveats, is_stock_list
from sparsmith.report.content import Block, Bullets, Chapter, Paragraph, Report, SignOff, Text
from sparsmith.report.grids import abridged, cell, fixed, grid, margin_cell
from sparsmith.report.inputs import input_tables
from sparsmith.report.summary import lowest_margins, reason, summary
from sparsmith.report.working import APPENDIX, in_order, link_to, worked_items
from sparsmith.result import Result
from sparsmith.version import VERSION

_CAVEAT = "This report supports an engineer's sign-off and does not replace it."
_MOST_ROWS = 60
"""A longer table of a family would fill more than a page, and stands in the appendix."""
_MOST_MODES = 30
_MARGINS = (
    "The applied value includes every factor. "
    "The margin is allowable / applied - 1, rounded down; below zero fails."
)
_BASES = {
    "minimum": "a specified minimum",
    "typical": "a typical value, which a delivery may fall short of",
    "standard": "a figure of a standard or rule",
    "second-hand": "quoted by others from the original",
    "assumed": "a default that could not be confirmed",
    "user": "given in the design file",
}
_WEAK_BASES = ("typical", "assumed")


def _table(table: notes.Table) -> Block:
    table = table_in_units(table)
    return abridged(table.title, table.columns, table.rows, table.note)


def _is_long(block: notes.Block) -> TypeGuard[notes.Table]:
    return isinstance(block, notes.Table) and len(block.rows) > _MOST_ROWS


def _long_tables(result: Result) -> Iterator[Block]:
    blocks = (*result.notes.loads, *result.notes.findings, *result.notes.workshop)
    return map(_table, filter(_is_long, blocks))


def _family_blocks(blocks: Iterable[notes.Block]) -> Iterator[Block]:
    # The plots' modules are imported late, so that only the process that draws them loads matplotlib.
    from sparsmith.report.charts import chart

    for block in blocks:
        if _is_long(block):
            pointer = f"{block.title or 'A table'}: {len(block.rows)} rows, in the appendix."
            yield Bullets([Text(pointer, link=f"{APPENDIX}#tables")])
        elif isinstance(block, notes.Table):
            yield _table(block)
        else:
            yield chart(block) if isinstance(block, notes.Plot) else Paragraph(block)


def _inputs(result: Result, *, defaults: bool) -> Iterator[Block]:
    units = ", ".join(map(unit_of, ("mm", "N", "N·mm", "MPa", "kg", "kg/m³")))
    what = (
        "The design as it was understood, with its defaults."
        if defaults
        else "The keys that the design gives, as they were understood. The appendix adds the defaults."
    )
    yield Paragraph(
        f"{what} Units, unless marked: {units} and degrees. Aircraft axes are x aft, y right and z up."
    )
    yield from input_tables(result.design, defaults=defaults)
    if not defaults:
        yield from (Paragraph(str(read)) for read in result.design.tables_read)


def _data(data: Iterable[notes.Datum]) -> Iterator[Block]:
    if data := dict.fromkeys(data):
        rows = [
            (
                each.name,
                each.values,
                each.source if each.basis == "user" else reworded(each.source),
                Text(each.basis, tone="caution" if each.basis in _WEAK_BASES else ""),
            )
            for each in data
        ]
        used = {each.basis for each in data}
        legend = "; ".join(f"{basis}: {_BASES[basis]}" for basis in get_args(notes.Basis) if basis in used)
        yield grid("", ("Data", "Values", "Source", "Basis"), rows, f"Basis. {legend}.")


def _findings(result: Result) -> Iterator[Block]:
    # The first page gives the sizes of the most critical items, and the appendix those of all with a check.
    checked = {check.item for check in result.checks}
    if sizes := [(item, size) for item, size in result.analysis.sizes.items() if item not in checked]:
        yield abridged("Sizes", ("Item", "Size"), sizes)
    yield from _family_blocks(result.notes.findings)


def _check_table(numbered: Iterable[tuple[int, Check]], link: Callable[[int], str]) -> Block:
    rows = [
        (
            Text(str(number), number, link=link(number)),
            *(check.item, check.mode, check.case),
            *(in_units(step.value, step.unit) for step in (check.applied, check.allowable)),
            *(unit_of(check.applied.unit), margin_cell(check.margin)),
        )
        for number, check in numbered
    ]
    return grid("", ("No.", "Part", "Mode", "Case", "Applied", "Allowable", "Unit", "Margin"), rows)


def _governing(result: Result) -> Iterator[Block]:
    """Whatever fails, and the worst of each of the most critical failure modes."""
    ranked = sorted(enumerate(in_order(result.checks), 1), key=lambda entry: entry[1].margin)
    worst = {check.mode: number for number, check in reversed(ranked)}
    leading = [number for number, check in ranked if worst[check.mode] == number][:_MOST_MODES]
    if listed := [(number, check) for number, check in ranked if number in leading or not check.passed]:
        yield Paragraph(
            "The most critical failure modes, each at the part where it governs, and whatever else fails, "
            f"the lowest margin first. {_MARGINS} A number leads to the working in the appendix, "
            f"which has all {len(ranked)} checks."
        )
        yield _check_table(listed, link_to)


def _checks(result: Result) -> Iterator[Block]:
    if result.checks:
        yield Paragraph(f"Each part and failure mode in its governing case. {_MARGINS}")
        yield _check_table(enumerate(in_order(result.checks), 1), "#check-{}".format)


def _working(result: Result) -> Iterator[Block]:
    if result.checks:
        yield Paragraph("Each line gives the formula, its numbers and the result. Angles are in degrees.")
        yield from worked_items(in_order(result.checks), result.analysis.sizes)


def _outcome(passed: bool) -> Text:
    return Text("passes", tone="pass") if passed else Text("FAILS", tone="fail")


def _reference(verification: Verification) -> Text:
    sign = {"equal": "", "at most": "≤\u00a0", "at least": "≥\u00a0"}[verification.sense]
    reference = in_units(verification.reference, verification.unit)
    return Text(sign + format_number(reference), cell(reference).order)


def _verifications(result: Result) -> Iterator[Block]:
    if not result.verifications:
        return
    yield Paragraph(
        "A check asks whether a part is strong enough. A verification asks whether the calculation is right, "
        "by a second route on this very design. Both decide the verdict."
    )
    rows = [
        (
            each.name,
            each.method,
            in_units(each.value, each.unit),
            _reference(each),
            Text(format_number(in_units(each.tolerance, each.unit), 3), in_units(each.tolerance, each.unit)),
            unit_of(each.unit),
            _outcome(each.passed),
        )
        for each in result.verifications
    ]
    yield grid("", ("Figure", "Second route", "Value", "Reference", "Tolerance", "Unit", "Result"), rows)


def _place(millimetres: float) -> Text:
    return fixed(in_units(millimetres), 1 if system() == "mm" else 2)


def _mass(survey: Survey) -> Iterator[Block]:
    from sparsmith.report.charts import MOST_BARS, chart, mass_shares

    table = survey.mass
    if not table.total:
        return
    bodies = [("assembly", MassProperties(table.total, table.cg, table.inertia))]
    # A pose is weighed without point masses, and could not be compared with an assembly that has some.
    bodies += [] if survey.model.point_masses else survey.poses.items()
    yield grid(
        "Mass and centre of gravity",
        ("", f"Mass [{unit_of('kg')}]", *(f"{axis} [{unit_of('mm')}]" for axis in "xyz")),
        [(name, in_units(body.mass, "kg"), *map(_place, body.cg)) for name, body in bodies],
    )
    inertia = in_units(table.inertia, "kg·mm²")
    noise = 1e-7 * abs(inertia).max()
    yield grid(
        f"Inertia tensor about the centre of gravity [{unit_of('kg·mm²')}]",
        ("", "x", "y", "z"),
        [(axis, *(row * (abs(row) > noise))) for axis, row in zip("xyz", inertia, strict=True)],
        "The terms off the diagonal are minus the products of inertia.",
    )
    # Dozens of small parts say more when those of one stock are taken together.
    by_stock = len(table.items) > MOST_BARS and any(item.part for item in table.items)
    shares: defaultdict[str, float] = defaultdict(float)
    for item in table.items:
        name = item.name if item.quantity == 1 else f"{item.quantity} × {item.name}"
        stock = item.part.stock if by_stock and item.part and item.part.made else ""
        shares[stock or name] += item.quantity * item.mass_each
    yield chart(
        mass_shares(shares, "Mass shares, with made parts by their stock" if by_stock else "Mass shares")
    )


def _workshop(result: Result, survey: Survey) -> Iterator[Block]:
    if survey.model.parts:
        bill = table_in_units(survey.bill)
        rows = [
            [*cells, length and Text(f"{length:.10g}", float(length)), fixed(float(mass or 0), 4)]
            for *cells, length, mass in bill.rows
        ]
        yield abridged(bill.title, bill.columns, rows, bill.note)
    yield from _family_blocks(result.notes.workshop)


def _annexes(result: Result) -> Iterator[Block]:
    rows = [
        (
            annex.design.name,
            _outcome(annex.passed),
            margin_cell(annex.lowest.margin) if annex.lowest else None,
            *(Text(f"{name}/{file}", link=f"{quote(name)}/{file}") for file in ("report.html", "report.pdf")),
        )
        for name, annex in result.analysis.annexes.items()
    ]
    if rows:
        yield Paragraph("Each annex has a pack of its own, and must pass too. Its mass is not counted here.")
        yield grid("", ("Annex", "Result", "Lowest margin", "HTML", "PDF"), rows)


def _sign_off(digest: str) -> Iterator[Block]:
    signed = f"this report and its appendix, with the inputs whose hash begins {digest[:16]}"
    yield Paragraph(f"{_CAVEAT} A signature holds for {signed}.")
    yield SignOff()


def _filled(chapters: Mapping[str, tuple[str, Iterator[Block]]]) -> list[Chapter]:
    """A chapter with nothing to say is left out."""
    filled = (Chapter(anchor, title, list(blocks)) for anchor, (title, blocks) in chapters.items())
    return [chapter for chapter in filled if chapter.blocks]


def front_page(result: Result, survey: Survey) -> Report:
    """The report without its chapters."""
    with using(result.design.units):
        digest = fingerprint(result.design)
        x, y, z = (_place(each).text for each in survey.mass.cg)
        mass = f"{format_number(in_units(survey.mass.total, 'kg'))} {unit_of('kg')}"
        return Report(
            name=result.design.name,
            title="stress report",
            subtitle=f"Stress report · {result.design.kind}",
            passed=result.passed,
            verdict=result.verdict,
            reason=reason(result),
            facts=[
                ("Mass", Text(f"{mass}, centre of gravity at x {x}, y {y}, z {z} {unit_of('mm')}")),
                ("Appendix", Text("Every check, its working, and the defaults", link=APPENDIX)),
                ("Program", Text(f"Sparsmith {VERSION}")),
                ("Inputs (SHA-256)", Text(digest)),
            ],
            caveat=f'{_CAVEAT} Read the chapter "Assumed and not checked" before relying on the verdict.',
            summary=summary(result, linked=True),
            chapters=(),
            version=VERSION,
            digest=digest,
        )


def compose(result: Result, survey: Survey) -> Report:
    """Everything that the report says."""
    from sparsmith.report.solid_fe import solid_fe_blocks

    front = front_page(result, survey)
    with using(result.design.units):
        chapters = {
            "checks": ("What governs", _governing(result)),
            "limits": ("Assumed and not checked", caveats(result)),
            "inputs": ("Inputs", _inputs(result, defaults=False)),
            "data": ("Materials and data", _data(filterfalse(is_stock_list, result.notes.data))),
            "loads": ("Load cases", _family_blocks(result.notes.loads)),
            "findings": ("Results", _findings(result)),
            "verifications": ("Verifications", _verifications(result)),
            "solid-fe": ("Joints by solid FE", _family_blocks(solid_fe_blocks(result.solid_fe))),
            "mass": ("Mass", _mass(survey)),
            "workshop": ("Parts and workshop", _workshop(result, survey)),
            "annexes": ("Annexes", _annexes(result)),
            "sign-off": ("Sign-off", _sign_off(front.digest)),
        }
        return replace(front, chapters=_filled(chapters))


def appendix(result: Result, report: Report) -> Report:
    """What a checker needs beyond the `report`: every check with its working, and every input."""
    with using(result.design.units):
        chapters = {
            "checks": ("All checks", _checks(result)),
            "working": ("Working of the checks", _working(result)),
            "tables": ("Long tables", _long_tables(result)),
            "inputs": ("Inputs with their defaults", _inputs(result, defaults=True)),
            "stock": ("Stock lists", _data(filter(is_stock_list, result.notes.data))),
        }
        return replace(
            report,
            title="appendix to the stress report",
            subtitle=f"Appendix to the stress report · {result.design.kind}",
            facts=[("Belongs to", Text("The stress report", link="report.html")), *report.facts[-2:]],
            caveat="The report lists the open points, and what is assumed and not checked.",
            summary=[lowest_margins(result, lowest_per_item(result.checks), "#check-{}".format)]
            if result.checks
            else [],
            chapters=_filled(chapters),
        )
