"""From a family's documents to finished sheets, with file names, title blocks and parts lists."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import cadquery as cq

from sparsmith.cad.mass import mass_of
from sparsmith.cad.model import Model, Part
from sparsmith.design.drafting import Drafting
from sparsmith.design.spec import blaming
from sparsmith.design.units import using
from sparsmith.drawing.documents import CutFile, Document, Drawing, PartDrawing, Subject, Template
from sparsmith.drawing.graphics.primitives import Sheet
from sparsmith.drawing.lengths import SYMBOL, Units, length, resolved, trimmed
from sparsmith.drawing.pages.frames import Frames, frames_for
from sparsmith.drawing.pages.layout import Content, lay_out
from sparsmith.drawing.pages.wraps import Wrap, draw_wrap, wrap_pages
from sparsmith.drawing.tabulated import tabulated
from sparsmith.drawing.views.scaling import ratio
from sparsmith.drawing.views.scene import Scene, scenes_of
from sparsmith.names import file_stems
from sparsmith.notes import Cell, Table
from sparsmith.result import Result
from sparsmith.version import VERSION

_POUND = 0.45359237


@dataclass(frozen=True, eq=False)
class Drawn:
    """A drawing, its views and its sheets."""

    document: PartDrawing | Drawing
    scenes: Sequence[Scene]
    sheets: Sequence[Sheet]


@dataclass(eq=False)
class Plan:
    """A book whose drawings are not laid out yet. Each drawing is a job that needs no other."""

    drawings: dict[str, tuple[PartDrawing | Drawing, Callable[[], Drawn]]] = field(default_factory=dict)
    cuts: dict[str, CutFile] = field(default_factory=dict)
    wraps: dict[str, Wrap] = field(default_factory=dict)
    wrap_sheets: Sequence[Sheet] = ()

    def laid_out(self) -> "Book":
        drawings = {stem: draw() for stem, (_, draw) in self.drawings.items()}
        return Book(drawings, self.cuts, self.wraps, self.wrap_sheets)


@dataclass(eq=False)
class Book:
    """All that a pack shows, by the stem of its file. `wrap_sheets` print the `wraps`."""

    drawings: dict[str, Drawn] = field(default_factory=dict)
    cuts: dict[str, CutFile] = field(default_factory=dict)
    wraps: dict[str, Wrap] = field(default_factory=dict)
    wrap_sheets: Sequence[Sheet] = ()

    @property
    def sheets(self) -> list[Sheet]:
        return [*(sheet for drawn in self.drawings.values() for sheet in drawn.sheets), *self.wrap_sheets]


def _mass(kilograms: float, units: Units) -> str:
    number, unit = (kilograms, "kg") if units == "mm" else (kilograms / _POUND, "lb")
    return f"{trimmed(number, 4 if number < 0.1 else 3 if number < 10 else 1)} {unit}"


def make_sheets(
    content: Content, fields: Mapping[str, str], frames: Frames, drafting: Drafting
) -> list[Sheet]:
    """Lay a drawing out, and fill in its title blocks."""
    layout = lay_out(content, frames, drafting)
    common = {
        "units": SYMBOL[drafting.units],
        "tolerance": drafting.general_tolerance,
        "owner": drafting.owner or "",
        "revision": drafting.revision or "",
        "generator": f"Sparsmith {VERSION}",
        **{name: resolved(value, drafting.units) for name, value in fields.items()},
    }
    sheets = []
    for number, page in enumerate(layout.pages, 1):
        scale = ratio(layout.scale) if page.has_views else ""
        values = {**common, "scale": scale, "sheet": f"{number}/{len(layout.pages)}"}
        title = common["title"] + (f" ({values['sheet']})" if len(layout.pages) > 1 else "")
        frame, filled = page.frame, page.frame.filled(values, drafting.projection)
        sheets.append(Sheet(title, frame.paper, frame.area, page.items(), filled, layout.scale))
    return sheets


def _counts(subject: Subject) -> Counter[Part]:
    return Counter() if isinstance(subject, Part | cq.Shape) else Counter(item.part for item in subject)


def _parts_list(counts: Counter[Part], model: Model, numbers: Mapping[Part, int]) -> Table:
    rows: list[list[Cell]] = []
    for part in sorted(counts.keys() & numbers.keys(), key=numbers.__getitem__):
        cut = f", {length(part.sawn_length)} long" if part.sawn_length and part.stock else ""
        stock = "" if part.stock == part.name and not cut else part.stock + cut
        stock = stock or ("" if part.made else "bought")
        rows.append([numbers[part], counts[part], model.names[part], part.material, stock])
    return Table("PARTS LIST", ("Item", "Qty", "Name", "Material", "Stock"), rows)


class _Stems:
    """A part's files share the stem of its STEP file, and no other file may take one of those."""

    def __init__(self, model: Model) -> None:
        by_name = file_stems(model.names.values())
        self._parts = {part: by_name[name] for part, name in model.names.items()}
        self._taken = {stem.casefold() for part, stem in self._parts.items() if part.made}

    def take(self, owner: Part | str) -> str:
        if isinstance(owner, Part) and owner.made and owner in self._parts:
            return self._parts.pop(owner)
        name = owner.name if isinstance(owner, Part) else owner
        stem = base = file_stems([name])[name]
        number = 1
        while stem.casefold() in self._taken:
            number += 1
            stem = f"{base}-{number}"
        self._taken.add(stem.casefold())
        return stem


def _title_fields(
    document: PartDrawing | Drawing, model: Model, numbers: Mapping[Part, int], units: Units
) -> dict[str, str]:
    if isinstance(document, Drawing):
        counts = _counts(document.of)
        mass = sum(mass_of(part) * count for part, count in counts.items())
        listed = {"material": "See parts list", "mass": _mass(mass, units)}
        return {"title": document.title, **(listed if counts and document.parts_list else {})}
    part = document.part
    posed = max((_counts(pose)[part] for pose in model.poses.values()), default=0)
    quantity = model.quantities.get(part, 0) + model.spares.get(part, 0) or posed
    return {
        "title": model.names.get(part, part.name),
        "material": part.material,
        "stock": part.stock,
        "quantity": str(quantity or ""),
        "mass": _mass(mass_of(part), units),
        "number": f"Item {numbers[part]}: " if part in numbers else "",
    }


def plan(
    documents: Iterable[Document], model: Model, project: str, drafting: Drafting, failing: bool
) -> Plan:
    """Give every document its file."""
    book, units = Plan(), drafting.units
    numbers = {part: number for number, part in enumerate(model.parts, 1)}
    frames, drawing_stems, cut_stems = frames_for(drafting), _Stems(model), _Stems(model)

    def draw(document: PartDrawing | Drawing, stem: str) -> Drawn:
        subject = document.part if isinstance(document, PartDrawing) else document.of
        counts = _counts(subject) if isinstance(document, Drawing) and document.parts_list else None
        fields = _title_fields(document, model, numbers, units)
        fields |= {"project": project, "number": fields.get("number", "") + stem}
        scenes = scenes_of(subject, document.views)
        parts_list = _parts_list(counts, model, numbers) if counts else None
        content = Content(scenes, document.notes, document.tables, parts_list, numbers, failing)
        return Drawn(document, scenes, make_sheets(content, fields, frames, drafting))

    for document in documents:
        if isinstance(document, CutFile):
            book.cuts[cut_stems.take(document.part)] = document
        elif isinstance(document, Template):
            book.wraps[cut_stems.take(resolved(document.name, units))] = draw_wrap(document, units, failing)
        else:
            owner = document.part if isinstance(document, PartDrawing) else resolved(document.title, units)
            stem = drawing_stems.take(owner)
            book.drawings[stem] = document, partial(draw, document, stem)
    book.wrap_sheets = wrap_pages(project, list(book.wraps.values()), drafting)
    return book


def plan_of(result: Result) -> Plan:
    """Ask the family what to draw."""
    design = result.design
    with blaming(design.file), using(design.units):
        own = result.family.run("sheets:draw", design, result.analysis, result.model)
        documents = tabulated(own, result.model, design.drawing.units)
        assembly = next((each for each in documents if isinstance(each, Drawing)), None)
        if result.passed and assembly is not None:
            them = "it" if len(result.open_points) == 1 else "them"
            advice = f" Settle {them} before the parts are used." if result.open_points else ""
            notes = (f"Stress report: {result.verdict}.{advice}", *assembly.notes)
            documents[documents.index(assembly)] = replace(assembly, notes=notes)
        return plan(documents, result.model, design.name, design.drawing, not result.passed)


def book_of(result: Result) -> Book:
    """Ask the family what to draw, and lay it out."""
    with blaming(result.design.file), using(result.design.units):
        return plan_of(result).laid_out()
