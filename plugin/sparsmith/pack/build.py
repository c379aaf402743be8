"""From a result to every file of its pack."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from sparsmith.cad.model import Part
from sparsmith.cad.step import write_assembly, write_part
from sparsmith.cad.survey import Survey, survey
from sparsmith.cores import one_thread, share
from sparsmith.design.shown import table_in_units
from sparsmith.design.spec import blaming
from sparsmith.design.units import using
from sparsmith.drawing.write import BookWriter
from sparsmith.names import file_stems
from sparsmith.notes import Cell, Table
from sparsmith.pack.delivery import delivering
from sparsmith.result import Result
from sparsmith.spreadsheet import csv_bytes

Progress = Callable[[str], None]
Job = Callable[[], Any]
T = TypeVar("T")


def export(
    result: Result, folder: Path, progress: Progress = lambda _: None, only: Collection[str] = ()
) -> Result:
    """Write the pack, whole or not at all. `progress` is told each stage as it starts.

    `only` may name "step", "drawings" and "report", to leave the others out.
    """
    with delivering(folder, progress) as stage, blaming(result.design.file), one_thread():
        built = surveyed(result, progress)
        progress("Writing STEP files, drawings and the report")
        _write(built, stage, only or ("step", "drawings", "report"))
    return built


def surveyed(result: Result, progress: Progress = lambda _: None) -> Result:
    """The result with its solids, and those of its annexes, built and verified."""
    if result.survey:
        return result
    progress(f"Building the solids of {result.design.name}")
    model = result.model
    progress(f"Weighing and verifying {len(model.placed)} solids")
    with using(result.design.units):
        measured = survey(model)
    annexes = {name: surveyed(annex, progress) for name, annex in result.analysis.annexes.items()}
    return replace(result, analysis=replace(result.analysis, annexes=annexes), survey=measured)


def _with_annexes(result: Result, folder: Path) -> Iterator[tuple[Result, Path]]:
    yield result, folder
    for name, annex in result.analysis.annexes.items():
        (folder / name).mkdir()
        yield from _with_annexes(annex, folder / name)


def _for(result: Result, job: Callable[..., T], *arguments: object) -> T:
    with blaming(result.design.file), using(result.design.units):
        return job(*arguments)


def _write(result: Result, folder: Path, wanted: Collection[str]) -> None:
    """In two rounds, each starting with its longest jobs: the PDF of the drawings needs all their sheets."""
    packs = list(_with_annexes(result, folder))
    appendices: list[Job] = []
    reports: list[Job] = []
    if "report" in wanted:
        from sparsmith.report.write import write_appendix, write_main_part

        appendices = [partial(_for, each, write_appendix, each, place) for each, place in packs]
        reports = [partial(_for, each, write_main_part, each, place) for each, place in packs]
    books = {BookWriter.of(each, place): each for each, place in packs if "drawings" in wanted}
    sheets = [(book, stem) for book in books for stem in book.plan.drawings]
    sheets.sort(key=lambda sheet: -sheet[0].effort(sheet[1]))
    drawings: list[Job] = [partial(_for, books[book], book.draw, stem) for book, stem in sheets]
    # The assemblies stay together, since whoever draws one must mesh its parts; so do the reports' plots.
    done = share([*appendices, *drawings, *reversed(reports)], both_ends=bool(reports))
    pages = dict(zip(sheets, done[len(appendices) :][: len(sheets)], strict=True))

    def bind() -> None:
        for book, each in books.items():
            _for(each, book.bind, {stem: pages[book, stem] for stem in book.plan.drawings})

    # Typst has run by now, so binding must be the first job, which stays in this process.
    rest: list[Job] = [bind]
    for each, place in packs:
        assert each.survey
        solids = _solid_files(each.survey, each.design.name, place) if "step" in wanted else ()
        rest += [
            partial(_for, each, job) for job in (*solids, partial(_write_data, each, each.survey, place))
        ]
    rest += [partial(_for, each, job) for book, each in books.items() for job in book.full_size()]
    share(rest)


def _solid_files(measured: Survey, name: str, folder: Path) -> Iterator[Job]:
    model = measured.model
    if model.placed:
        yield partial(write_assembly, model, model.placed, name, folder / "assembly.step")
    for pose, stem in file_stems(model.poses).items():
        path = folder / f"assembly-{stem}.step"
        yield partial(write_assembly, model, model.poses[pose], f"{name} ({pose})", path, compact=True)
    stems = file_stems(model.names.values())
    for part in model.parts:
        if part.made:
            yield partial(_write_part, measured, part, folder, stems[model.names[part]])


def _write_part(measured: Survey, part: Part, folder: Path, stem: str) -> None:
    _put(folder, f"parts/{stem}.stl", measured.meshes[part].export(file_type="stl"))
    write_part(measured.model, part, folder / "parts" / f"{stem}.step")


def _write_data(result: Result, measured: Survey, folder: Path) -> None:
    _put(folder, "results.json", result.to_json() + "\n")
    blocks = (*result.notes.loads, *result.notes.findings, *result.notes.workshop)
    tables = [_masses(measured), measured.bill, *(b for b in blocks if isinstance(b, Table) and b.file)]
    stems = file_stems(table.file for table in tables)
    for table in map(table_in_units, tables):
        _put(folder, f"{stems[table.file]}.csv", csv_bytes(table.columns, table.rows))
    decks = result.solid_fe.decks if result.solid_fe else {}
    for name, content in {**measured.model.files, **decks}.items():
        _put(folder, name, content)


def _masses(measured: Survey) -> Table:
    """Laid out so that a mass breakdown reads it as a table of point masses."""
    mass = measured.mass
    rows: list[list[Cell]] = [
        [
            item.name,
            item.quantity * item.mass_each,
            *item.cg.round(3),
            item.quantity,
            item.mass_each,
            item.material,
            item.volume_each,
            item.density,
        ]
        for item in mass.items
    ]
    rows.append(["Total", mass.total, *mass.cg.round(3), *[None] * 5])
    # A breakdown would multiply the mass by a column named "quantity"; here it is already the total.
    columns = ("item", "mass [kg]", "x [mm]", "y [mm]", "z [mm]", "pieces", "mass each [kg]", "material")
    return Table("Masses", (*columns, "volume each [mm³]", "density [kg/m³]"), rows, file="mass")


def _put(folder: Path, name: str, content: str | bytes) -> None:
    path = folder / name
    if not path.resolve().is_relative_to(folder.resolve()):
        raise ValueError(f"{name} would leave the pack")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
