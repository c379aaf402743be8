"""Writing DXF: sheets with native dimensions, and 1:1 files."""

import cmath
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import cast

import ezdxf
from ezdxf.document import Drawing as DxfDocument
from ezdxf.entities.dimension import Dimension as DxfDimension
from ezdxf.filemanagement import new
from ezdxf.layouts.base import BaseLayout

from sparsmith.drawing.annotation.wording import ANGLE_DECIMALS
from sparsmith.drawing.graphics import lettering
from sparsmith.drawing.graphics.pens import NOTES, PENS
from sparsmith.drawing.graphics.plane import Box, Points
from sparsmith.drawing.graphics.primitives import ARROW, Arc, Fill, Hatch, Item, Measure, Sheet, Stroke, Text
from sparsmith.drawing.lengths import DECIMALS, PER_MILLIMETRE, Units
from sparsmith.drawing.output.definitions import GAP, defined
from sparsmith.drawing.output.entities import Lettering, Line, Polyline

STYLE = "SPARSMITH"
LETTERS = "unicode"
"""The text style. LibreCAD takes its name for that of a font, and this one has Ø and accented letters."""

_INSUNITS = {"mm": 4, "inch": 1}
_NO_TEXT = " "
_OWN_BLOCK, _TEXT_MOVED = 32, 128
_KINDS = {"linear": 0, "diameter": 3, "radius": 4, "angle": 2}
_DASHES = str.maketrans("–−", "--")
"""LibreCAD's font has no other."""
_CODES = re.compile(r"(%(?=[%<])|\\(?=[UuMm]\+))")


def plain_text(text: str) -> str:
    """For TEXT. Readers disagree on how to escape `%%c` and the like; a zero-width space serves them all."""
    return _CODES.sub("\\1\u200b", lettering.printable(text)).replace("^", "^ ").translate(_DASHES)


def _plain_mtext(text: str) -> str:
    return re.sub(r"([\\{}])", r"\\\1", plain_text(text))


def _xy(point: complex) -> tuple[float, float]:
    return round(float(point.real), 9) + 0.0, round(float(point.imag), 9) + 0.0


def _pairs(points: Points) -> list[tuple[float, float]]:
    rounded = points.round(6) + 0j
    return list(zip(rounded.real.tolist(), rounded.imag.tolist(), strict=True))


@contextmanager
def document(
    path: Path, layers: Iterable[str], enlargement: float = 1.0, space: Units = "mm"
) -> Iterator[DxfDocument]:
    """A file in the units `space`, saved on leaving, with the same bytes for the same content."""
    options = ezdxf.options  # type: ignore[attr-defined]
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        dxf = new("R2010", units=_INSUNITS[space])
        dxf.header["$MEASUREMENT"] = int(space == "mm")
        dxf.header["$LTSCALE"], dxf.header["$PSLTSCALE"], dxf.header["$LWDISPLAY"] = enlargement, 0, 1
        dxf.styles.add(LETTERS, font=lettering.FILE, dxfattribs={"width": lettering.NARROWING})
        for name in sorted(set(layers)):
            pen = PENS[name]
            if pen.dashes:
                signed = [dash * (-1) ** index for index, dash in enumerate(pen.dashes)]
                dxf.linetypes.add(pen.linetype, [sum(pen.dashes), *signed], description=name.lower())
            dxf.layers.add(name, color=pen.colour, linetype=pen.linetype, lineweight=round(pen.width * 100))
        yield dxf
        # ezdxf adds these in the order of a set, which changes from run to run.
        for kind in sorted(dxf.entitydb.dxf_types_in_use()):
            dxf.classes.add_class(kind)
        dxf.saveas(path)
    finally:
        options.write_fixed_meta_data_for_testing = before


def show(dxf: DxfDocument, box: Box, scale: float = 1.0) -> None:
    """State the file's extents, and open it on them."""
    low, high = (_xy(corner * scale) for corner in box.corners[::2])
    space = dxf.modelspace()
    space.dxf.extmin, space.dxf.extmax, space.dxf.limmin, space.dxf.limmax = (*low, 0), (*high, 0), low, high
    dxf.header["$EXTMIN"], dxf.header["$EXTMAX"] = (*low, 0), (*high, 0)
    dxf.set_modelspace_vport(1.1 * scale * max(box.width / 1.4, box.height), _xy(box.centre * scale))


def _dimension_style(dxf: DxfDocument, units: Units, space: Units, enlargement: float) -> None:
    """ezdxf's own style would multiply each length by 100. LibreCAD reads none, but only the header."""
    settings = {
        "dimscale": enlargement,
        "dimlfac": PER_MILLIMETRE[units] / PER_MILLIMETRE[space],
        "dimtxt": lettering.HEIGHT,
        "dimtxsty": LETTERS,
        "dimasz": ARROW,
        "dimtsz": 0,
        "dimexo": 0.8,
        "dimexe": 1.5,
        "dimgap": GAP,
        "dimtad": 1,
        "dimtih": 0,
        "dimtoh": 0,
        "dimtofl": 1,
        "dimdec": DECIMALS[units],
        "dimadec": ANGLE_DECIMALS,
        "dimzin": 8,
        "dimazin": 2,
        "dimdsep": ord("."),
        "dimcen": 0,
    }
    dxf.dimstyles.new(STYLE, dxfattribs=dict(settings))
    dxf.header["$DIMSTYLE"] = STYLE
    for name, value in settings.items():
        dxf.header[f"${name.upper()}"] = value


def _add_measure(dxf: DxfDocument, measure: Measure, enlargement: float) -> None:
    text, definition = measure.text, defined(measure, enlargement)
    block = dxf.blocks.new_anonymous_block("D")
    add_items(block, measure.picture, enlargement)
    add_items(dxf.modelspace(), definition.plain, enlargement)
    style = dxf.dimstyles.get(STYLE).dxf
    changes: dict[str, float] = {"dimtoh": 1, "dimtofl": 0} if measure.kind in ("diameter", "radius") else {}
    if measure.kind != "angle" and not math.isclose(measure.factor, style.dimlfac):
        changes["dimlfac"] = float(f"{measure.factor:.12g}")
    if measure.kind != "angle" and measure.decimals != style.dimdec:
        changes["dimdec"] = measure.decimals
    # LibreCAD ignores these changes and adds no Ø or R, so such a text is written out in full.
    wording = _plain_mtext(text.text if changes else measure.wording)
    if text in definition.plain:
        wording = _NO_TEXT
    else:
        lettered = {"layer": text.layer, "style": LETTERS, "char_height": text.height}
        block.add_mtext(_plain_mtext(text.text), lettered).set_location(
            _xy(text.middle), math.degrees(cmath.phase(text.direction)), attachment_point=5
        )
    attributes: dict[str, object] = {name: _xy(point) for name, point in definition.points.items()}
    attributes |= {
        "layer": "DIMENSIONS",
        "dimstyle": STYLE,
        "geometry": block.name,
        "dimtype": _KINDS[measure.kind] | _OWN_BLOCK | _TEXT_MOVED,
        "text": wording,
    }
    if measure.kind == "linear":
        attributes["angle"] = math.degrees(cmath.phase(measure.direction))
    dimension = cast(DxfDimension, dxf.modelspace().new_entity("DIMENSION", attributes))
    if changes:
        override = dimension.override()
        override.update(changes)
        override.commit()


def _lettering(text: Text) -> Lettering:
    return Lettering.at(
        _xy(text.at),
        plain_text(text.text),
        text.layer,
        height=text.height,
        angle=math.degrees(cmath.phase(text.direction)),
        align=text.align,
        style=LETTERS,
        width=lettering.NARROWING,
    )


def add_items(layout: BaseLayout, items: Iterable[Item], enlargement: float = 1.0) -> None:
    """`enlargement` is the size in the file of a mm on paper. The items are enlarged already."""
    for item in items:
        if isinstance(item, Measure):
            assert layout.doc is not None
            _add_measure(layout.doc, item, enlargement)
            continue
        on_layer = {"layer": item.layer}
        if isinstance(item, Stroke):
            points = _pairs(item.points)
            if len(points) == 2:
                layout.add_entity(Line.between(points[0], points[1], item.layer))
            else:
                layout.add_entity(Polyline.through(points, item.layer))
        elif isinstance(item, Arc) and item.full:
            layout.add_circle(_xy(item.centre), round(item.radius, 9), on_layer)
        elif isinstance(item, Arc):
            start, end = (math.degrees(angle) % 360 for angle in (item.start, item.start + item.sweep))
            layout.add_arc(_xy(item.centre), round(item.radius, 9), start, end, dxfattribs=on_layer)
        elif isinstance(item, Fill):
            layout.add_solid(_pairs(item.points), on_layer)
        elif isinstance(item, Hatch):
            hatch = layout.add_hatch(color=256, dxfattribs=on_layer)
            # The pattern's own lines are 1/8 in apart, at 45°.
            size = item.spacing * enlargement / 3.175
            hatch.set_pattern_fill("ANSI31", color=256, angle=item.angle - 45, scale=size, style=0)
            for loop in item.loops:
                hatch.paths.add_polyline_path(_pairs(loop), flags=0)
        elif isinstance(item, Text) and item.text.strip():
            layout.add_entity(_lettering(item))


def write_sheets(path: Path, sheets: Sequence[Sheet], units: Units, space: Units = "mm") -> None:
    """Model space holds the sheets side by side, enlarged so that the main views are at full size.

    Each sheet also gets a layout that prints it.
    """
    enlargement = PER_MILLIMETRE[space] / sheets[0].scale
    with document(path, set(PENS) - {"CUT", NOTES}, enlargement, space) as dxf:
        _dimension_style(dxf, units, space, enlargement)
        for index, sheet in enumerate(sheets):
            paper = sheet.paper
            shift = complex(sum(each.paper.width + 20 for each in sheets[:index]) * enlargement)
            items = (item.moved(shift, enlargement) for item in (*sheet.frame, *sheet.items))
            add_items(dxf.modelspace(), items, enlargement)
            if index:
                layout = dxf.layouts.new(f"Sheet {index + 1}")
            else:
                dxf.layouts.rename("Layout1", "Sheet 1")
                layout = dxf.paperspace("Sheet 1")
            size = (paper.width, paper.height)
            layout.page_setup(size, (0, 0, 0, 0), "mm")
            centre = _xy(paper.centre * enlargement + shift)
            layout.add_viewport(_xy(paper.centre), size, centre, paper.height * enlargement)
        width = sum(each.paper.width + 20 for each in sheets) - 20
        show(dxf, Box(0, 0, width, max(each.paper.height for each in sheets)), enlargement)
        first = sheets[0].paper
        dxf.set_modelspace_vport(first.height * enlargement * 1.05, _xy(first.centre * enlargement))
