"""Writing the report and its appendix, each as HTML and as PDF."""

import base64
from pathlib import Path

from sparsmith.cad.survey import Survey
from sparsmith.design.units import using
from sparsmith.report.compose import appendix, compose, front_page
from sparsmith.report.markup import render
from sparsmith.report.pdf import pdf_of
from sparsmith.report.picture import png_of
from sparsmith.report.scene import scene_of
from sparsmith.report.shading import best_view
from sparsmith.report.three_js import three_js
from sparsmith.result import Result

_PICTURE = (1120, 720)
"""Pixels: over 200 to the inch where the PDF shows it at full height."""


def _survey(result: Result) -> Survey:
    if result.survey is None:
        raise ValueError("the report needs the masses of the solids: use the result that `export` returns")
    return result.survey


def write_report(result: Result, folder: Path) -> None:
    """Write the report and the appendix of a result whose solids have been surveyed."""
    write_main_part(result, folder)
    write_appendix(result, folder)


def write_main_part(result: Result, folder: Path) -> None:
    survey = _survey(result)
    report = compose(result, survey)
    with using(result.design.units):
        scene = scene_of(survey.model, survey.meshes)
    view = best_view(scene)
    picture = png_of(scene, view=view, size=_PICTURE)
    page = render(
        "report.html.jinja",
        report=report,
        picture=base64.b64encode(picture).decode(),
        scene=scene.to_dict() | {"view": view},
        three_js=three_js(),
    )
    (folder / "report.html").write_bytes(page.encode())
    (folder / "report.pdf").write_bytes(pdf_of(report, picture))


def write_appendix(result: Result, folder: Path) -> None:
    working = appendix(result, front_page(result, _survey(result)))
    (folder / "appendix.html").write_bytes(
        render("report.html.jinja", report=working, picture="", three_js="").encode()
    )
    (folder / "appendix.pdf").write_bytes(pdf_of(working))
