"""Quantities that are computed on whole arrays, and can write their working for any one element.

The arrays broadcast as numpy's do. By convention the last axis is the load case, and the axes before it are
places on a part, or candidates from stock.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sparsmith.errors import DesignError
from sparsmith.formula import Formula, Step, Values, given

Mask: TypeAlias = bool | np.bool_ | NDArray[np.bool_]

_ROUND_OFF = 1e-11
"""A solver leaves traces such as a torque of 1e-13; below this share of the largest value they print as 0."""


@dataclass(frozen=True, slots=True)
class Index:
    """One element of the broadcast arrays. Calling it picks that element from any of them."""

    axes: tuple[int, ...] = ()

    def __call__(self, values: ArrayLike) -> float:
        if isinstance(values, float | int):
            return float(values)
        array = np.asarray(values)
        own = self.axes[len(self.axes) - array.ndim :]
        return float(array[tuple(i if size > 1 else 0 for i, size in zip(own, array.shape, strict=True))])


Text: TypeAlias = str | Callable[[Index], str]
"""A title or source, or a function that words it for one element."""


class Term:
    """`values` holds every element, with NaN outside a method's range. `step` is the working of one."""

    __slots__ = ("_steps", "_write", "values")

    def __init__(self, values: Values, write: Callable[[Index], Step]) -> None:
        self.values = values
        self._write = write
        self._steps: dict[tuple[int, ...], Step] = {}

    def step(self, at: Index | None = None) -> Step:
        """The line of the stress note, with all that leads to it. A single number needs no index."""
        at = at or Index()
        if at.axes not in self._steps:
            self._steps[at.axes] = self._write(at)
        return self._steps[at.axes]


Operand: TypeAlias = Term | Step | Values
"""Whatever a formula takes. A term or a step is printed with its working, a bare number without."""


def values_of(operand: Operand) -> Values:
    """The numbers, without their working."""
    if isinstance(operand, Term):
        return operand.values
    return operand.value if isinstance(operand, Step) else operand


def step_of(operand: Term | Step, at: Index) -> Step:
    """The working of one element."""
    return operand.step(at) if isinstance(operand, Term) else operand


@np.errstate(all="ignore")
def _computed(formula: Formula, inputs: Mapping[str, Operand]) -> Any:
    """Plain numbers become numpy's, which give NaN where Python's would raise."""
    numbers = {name: np.asarray(values_of(inputs[name]), float)[()] for name in formula.names}
    values = formula(**numbers)
    return np.where(formula.holds(**numbers), values, np.nan) if formula.valid else values


def evaluate(formula: Formula, /, **inputs: Operand) -> Term:
    """A formula on every element. Outside its range the value is NaN, which fails, and the working raises."""

    def write(at: Index) -> Step:
        return formula.step(
            **{
                name: step_of(each, at) if isinstance(each, Term | Step) else at(each)
                for name, each in inputs.items()
                if name in formula.names
            }
        )

    return Term(_computed(formula, inputs), write)


_formula = cache(Formula)


def derive(equation: str, unit: str, title: str, /, **inputs: Operand) -> Term:
    """A line of plain arithmetic, such as `derive("M = F * h", "N·mm", "Moment", F=force, h=height)`."""
    return evaluate(_formula(equation, unit, title), **inputs)


def known(
    symbol: str, values: Operand, unit: str = "", title: Text = "", source: Text = "", confirm: str = ""
) -> Term:
    """Values that are read, from a solver, a curve or a catalogue. What has a working already keeps it."""
    if isinstance(values, Term):
        return values
    if isinstance(values, Step):
        return Term(values.value, lambda at: values)

    def write(at: Index) -> Step:
        value = at(values)
        if abs(value) < _ROUND_OFF * np.abs(values).max(where=np.isfinite(values), initial=0):
            value = 0.0
        heading, origin = (text(at) if callable(text) else text for text in (title, source))
        return given(symbol, value, unit, heading, origin, confirm)

    return Term(values, write)


def either(condition: Mask, first: Term | Step, otherwise: Term | Step) -> Term:
    """`first` where the condition holds, and `otherwise` elsewhere."""
    values = np.where(condition, values_of(first), values_of(otherwise))
    return Term(values, lambda at: step_of(first if at(condition) else otherwise, at))


def within(term: Term, holds: Mask, refusal: Callable[[Index], DesignError]) -> Term:
    """`term` with a range of validity of its own, and the error that explains it."""

    def write(at: Index) -> Step:
        if not at(holds):
            raise refusal(at)
        return term.step(at)

    return Term(np.where(holds, term.values, np.nan), write)


def renamed(term: Term, symbol: str, title: str) -> Term:
    """A formula's result under another name, where one note uses the formula twice."""
    return Term(term.values, lambda at: replace(term.step(at), symbol=symbol, title=title))
