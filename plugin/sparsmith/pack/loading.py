"""Loading a build's libraries, in the time that another process takes to size the design."""

import gc
import sys
from collections.abc import Collection
from contextlib import suppress
from importlib import import_module
from types import ModuleType


def _load_kernel() -> None:
    """The kernel's bindings import all of VTK, which takes a quarter of their time, and use none of that.

    So they get an empty module. CadQuery imports the few parts that it needs by their own names.
    """
    empty = sys.modules.setdefault("vtk", stand_in := ModuleType("vtk")) is stand_in
    try:
        import_module("cadquery")
    finally:
        if empty:
            del sys.modules["vtk"]


def load_libraries(only: Collection[str], package: str) -> None:
    """For a process that runs one build, of which `only` names what is written. `package` is the family's."""
    _load_kernel()
    from sparsmith.cad.sending import prepare_kernel

    prepare_kernel()
    import_module("sparsmith.pack.build")
    if not only or "report" in only:
        import_module("sparsmith.report.write")
    for stage in ("model", "notes", *["sheets"] * (not only or "drawings" in only)):
        # The stage itself reports what it lacks.
        with suppress(ImportError):
            import_module(f"{package}.{stage}")
    # A fork then shares these objects' memory, which its collector would otherwise write to.
    gc.freeze()
