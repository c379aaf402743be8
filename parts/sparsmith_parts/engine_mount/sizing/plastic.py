"""Plates and stems that stay elastic at limit load, and may form a hinge at ultimate load.

A hinge is held to the flow stress. The rest of the metal's hardening is the reserve.
"""

from dataclasses import dataclass

from sparsmith.catalog.metals import is_ductile
from sparsmith.extend import Cases, Formula, Metal, Mode, Operand, Step, Term, evaluate
from sparsmith.strength import brackets
from sparsmith.strength.beams import VON_MISES
from sparsmith_parts.engine_mount.sizing.sections import elastic_modes

_HINGE = "Fully plastic section at the flow stress beside a weld"
_WITH_BUCKLING = Formula(
    "sigma_b = sigma + f * F / P",
    "MPa",
    "With the push's share of the buckling load",
    source="Merchant and Rankine",
)
_FLOW = Formula(
    "f_f = min((f_y + f_u) / 2, 1.2 * f_y)",
    "MPa",
    "Flow stress: halfway from the yield to the tensile strength",
)


def flow_stress(metal: Metal) -> Step:
    """Beside a weld."""
    return _FLOW.step(f_y=metal.step("weld_yield"), f_u=metal.step("weld_strength"))


@dataclass(frozen=True)
class Strip:
    """A straight cut through a plate, and its loads. `moment` bends it flatwise."""

    width: Operand
    thickness: Operand
    pull: Operand = 0.0
    shear: Operand = 0.0
    moment: Operand = 0.0
    edgewise: Operand = 0.0
    torque: Operand = 0.0

    def stress(self, *, plastic: bool) -> Term:
        size = {"b": self.width, "t": self.thickness}
        direct = brackets.STRIP_HINGE if plastic else brackets.STRIP_CORNER
        shear = brackets.STRIP_HINGE_SHEAR if plastic else brackets.STRIP_SHEAR
        return evaluate(
            VON_MISES,
            sigma=evaluate(direct, N=self.pull, M=self.moment, M_e=self.edgewise, **size),
            tau=evaluate(shear, V=self.shear, T=self.torque, **size),
        )

    def modes(self, item: str, name: str, cases: Cases, metal: Metal) -> list[Mode]:
        return hinge_modes(item, name, cases, self.stress(plastic=False), self.stress(plastic=True), metal)


def hinge_modes(
    item: str,
    name: str,
    cases: Cases,
    elastic: Term,
    plastic: Term,
    metal: Metal,
    buckling: tuple[Term, Step] | None = None,
) -> list[Mode]:
    """From the equivalent stress of a section while it is `elastic`, and once it is fully `plastic`.

    `buckling` is a push, and the push that buckles the part. Their ratio is added at ultimate load.
    """
    at_limit, at_ultimate = elastic_modes(item, name, cases, elastic, metal)
    stress, allowed, method = plastic, flow_stress(metal), _HINGE
    if not is_ductile(metal):
        stress, allowed, method = elastic, metal.step("weld_strength"), at_ultimate.method
    if buckling:
        stress = evaluate(_WITH_BUCKLING, sigma=stress, f=allowed, F=buckling[0], P=buckling[1])
    return [at_limit, cases.mode(item, at_ultimate.name, cases.ultimate(stress), allowed, method)]
