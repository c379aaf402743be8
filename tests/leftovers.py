"""Finding what is still metric in the pack of an inch design."""

import base64
import html
import json
import re
import shutil
import subprocess
from dataclasses import fields, is_dataclass, replace
from unittest.mock import patch

import ezdxf

_FIGURE = r"\d+(?:\.\d+)?"
_UNIT = re.compile(
    r"(?<![A-Za-z_])(?:mm|cm|MPa|GPa|kPa|kg|kN|daN|km/h|kW|[Mm]illimet(?:re|er)s?|newtons?|kilograms?)(?![A-Za-z_])"
    r"|\d (?:N|m|J)(?![\w=])(?! ?=)|\[(?:N|m|J)[]/·²]|\bN·m|^N$"
)
_SIZES = re.compile(
    rf"(?:[Ø⌀]|\bR|\b(?i:plate|sheet|bar|tube|wall|bush|fillet|weld|leg|bore|spigot|spacer|insert) "
    rf"|(?<![\w./])(?={_FIGURE} ?[x×] ?\d))({_FIGURE}(?: ?[x×] ?{_FIGURE})*)(?![\d/°]|\.\d|-\d| in\b| %)"
)
# No light aircraft has such sizes in inches: a whole diameter from 10, a plate from 4, a tube such as 16 × 1.
_TOO_LARGE = re.compile(
    r"[Ø⌀][1-9]\d+(?![\d.])|(?i:plate|sheet|wall|fillet) (?:[4-9]|[1-9]\d)$|.*\b[1-9]\d ?[x×] ?(?:1|1\.5|2)$"
)


def _is_converted(figure):
    """Such as 2.286 or 7.938: a gauge of sheet, or some sixteenths, in millimetres."""
    value, gauges = float(figure), (0.049, 0.058, 0.063, 0.065, 0.08, 0.09, 0.19)
    sizes = (*gauges, max(2, round(value / 25.4 * 16)) / 16)
    return len(figure.partition(".")[2]) > 1 and any(abs(value - 25.4 * size) < 6e-4 for size in sizes)


def metric_in(text):
    """The metric units in a text, and the figures that look like sizes in millimetres."""
    yield from (found[0] for found in _UNIT.finditer(text))
    for found in _SIZES.finditer(text):
        if _TOO_LARGE.match(found[0]) or any(map(_is_converted, re.findall(_FIGURE, found[1]))):
            yield found[0]


def _of_html(page):
    for svg in re.findall(r"data:image/svg\+xml;base64,([^\"]+)", page):
        # matplotlib draws letters as paths, and keeps each text as a comment.
        yield from re.findall(r"<!-- (.*?) -->", base64.b64decode(svg).decode())
    if scene := re.search(r'id="scene">(.*?)</script>', page, re.DOTALL):
        yield from _of_json(json.loads(scene[1]))
    page = re.sub(
        r"<(script|style)\b.*?</\1>|<span class=\"(symbol|formula|numbers)\">.*?</span>",
        "",
        page,
        flags=re.DOTALL,
    )
    page = re.sub(r"</?(span|a|b|strong)\b[^>]*>", "", page)
    yield from (html.unescape(text) for text in re.split(r"<[^>]*>", page))


def _of_json(value):
    if isinstance(value, str):
        yield from [value] * (len(value) < 2000 and " " in value)
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _of_json(each)


def _of_dxf(path):
    drawing = ezdxf.readfile(path)
    if drawing.header["$INSUNITS"] != 1:
        yield "its coordinates are in mm"
    for block in drawing.blocks:
        yield from (entity.plain_text() for entity in block.query("TEXT MTEXT"))


def _texts(path):
    if path.suffix == ".html":
        yield from _of_html(path.read_text(encoding="utf-8"))
    elif path.suffix == ".pdf" and shutil.which("pdftotext") and not path.with_suffix(".html").exists():
        yield from subprocess.check_output(["pdftotext", "-raw", path, "-"], encoding="utf-8").splitlines()
    elif path.suffix == ".dxf":
        yield from _of_dxf(path)
    elif path.suffix in (".csv", ".txt", ".md"):
        yield from path.read_text(encoding="utf-8-sig").splitlines()
    elif path.suffix == ".xlsx":
        from openpyxl import load_workbook

        for sheet in load_workbook(path):
            yield from (cell for row in sheet.values for cell in row if isinstance(cell, str))
    elif path.name == "results.json":
        # Its numbers stay metric, and so do the units that label them.
        document = json.loads(path.read_text(encoding="utf-8"))
        yield from _of_json(document)


def _of_content(value):
    """Every text in a report's or a drawing's content, short of symbols and formulas."""
    from sparsmith.cad.model import Part, Placed
    from sparsmith.design.shown import table_in_units
    from sparsmith.drawing.lengths import resolved
    from sparsmith.notes import Table

    if isinstance(value, str):
        yield resolved(value, "inch")
    elif isinstance(value, list | tuple):
        for each in value:
            yield from _of_content(each)
    elif is_dataclass(value) and not isinstance(value, Part | Placed):
        value = table_in_units(value) if isinstance(value, Table) else value
        names = {field.name for field in fields(value)} - {"symbol", "formula", "numbers", "anchor", "link"}
        yield from _of_content([getattr(value, name) for name in sorted(names)])


def _worded_chart(plot):
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    from sparsmith.report.content import Chart

    plot.draw(figure := Figure())
    return Chart(plot.title, [text.get_text() for text in figure.findobj(Text)], plot.note)


def metric_wording(result):
    """As `metric_leftovers`, over what the report, its appendix, the sheets and the tables would say.

    It meshes nothing, lays out no view and writes no file. What the engine words in doing so is the same
    for every kind, and is read in whole packs.
    """
    from sparsmith.cad.mass import mass_table
    from sparsmith.cad.survey import Survey
    from sparsmith.design.units import using
    from sparsmith.report.compose import appendix, compose

    model = result.model
    with using(result.design.units), patch("sparsmith.report.charts.chart", _worded_chart):
        result = replace(result, survey=Survey(model, mass_table(model), {}, {}, (), ()))
        report = compose(result, result.survey)
        sheets = list(result.family.run("sheets:draw", result.design, result.analysis, model))
        named = [*(each.label for each in model.placed), *model.poses, *model.files]
        texts = _of_content([report, appendix(result, report), sheets, named])
        texts = dict.fromkeys(" ".join(text.split()) for text in (*texts, *_of_json(result.to_dict())))
    return [f'"{hit}" in: {text}' for text in texts if (hit := next(metric_in(text), None))]


def metric_leftovers(folder):
    """Each text of a pack that holds a metric unit, or as far as can be told a size in millimetres.

    An entry names the first file with that text. A PDF is read unless an HTML file says the same.
    """
    found = {}
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        for text in (path.stem.replace("-", " "), *_texts(path)):
            text = " ".join(text.split())
            if text not in found and (hit := next(metric_in(text), None)):
                start = max(0, text.index(hit) - 60)
                found[text] = (
                    f'{path.relative_to(folder).as_posix()}: "{hit}" in: {text[start : start + 140]}'
                )
    return list(found.values())
