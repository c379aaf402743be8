"""Columns: long and short, with bending, and the local buckling of a round tube's wall."""

from sparsmith.formula import Formula

_CURVE = {"E": "MPa", "Fcy": "MPa"}
_WALL = {**_CURVE, "Ftu": "MPa", "D": "mm", "t": "mm"}

EULER_LOAD = Formula(
    "P_e = pi**2 * EI / (K * L)**2", "N", "Euler load", {"EI": "N·mm²", "L": "mm"}, source="Euler"
)
"""K is the effective length over the length: 1 for pinned ends."""

SLENDERNESS = Formula("s = K * L / rho", "", "Slenderness", {"L": "mm", "rho": "mm"})
EULER_STRESS = Formula("F_e = pi**2 * E / s**2", "MPa", "Euler stress", _CURVE, source="Euler")

JOHNSON = Formula(
    "F_c = Fcy - Fcy**2 * s**2 / (4 * pi**2 * E)",
    "MPa",
    "Short-column strength",
    _CURVE,
    source="Johnson parabola",
    valid="s**2 <= 2 * pi**2 * E / Fcy",
)

NORMALISED_4130 = Formula(
    "F_c = min(Fcy, 1.06 * Fcy * (1 - 0.3035 * (s / pi * sqrt(1.06 * Fcy / E))**1.5))",
    "MPa",
    "Short-column strength of normalised 4130",
    _CURVE,
    source="Bruhn, chapter C4: 79,500 - 51.9 s^1.5 psi for Fcy = 75 ksi, here cut off at Fcy",
    valid="s <= 1.52 * pi * sqrt(E / (1.06 * Fcy))",
)
"""It lies up to 3 % under the Johnson parabola, so the parabola will not do for this steel."""

FIRST_YIELD = Formula(
    "F_c = (Fcy + (1 + eta) * F_e - sqrt((Fcy + (1 + eta) * F_e)**2 - 4 * Fcy * F_e)) / 2",
    "MPa",
    "Stress at which a bowed column first yields",
    {**_CURVE, "F_e": "MPa"},
    source="Perry's equation",
)
"""eta is the bow times the area over the section modulus."""

TANGENT_RATIO = Formula("tau = 1 - (2 * min(max(r, 0.5), 1) - 1)**2", "", "Tangent modulus over modulus")
"""At r times the yield stress. With it, Euler's formula gives the Johnson parabola."""

BEAM_COLUMN = Formula(
    "R = (R_c + R_b + R_e + sqrt((R_c - R_e)**2 + R_b * (R_b + 2 * R_c + 2 * R_e))) / 2",
    "",
    "Load over the load at which R_c + R_b / (1 - R_e) reaches 1",
    source="linear interaction, with bending amplified by 1 / (1 - P / P_e)",
)
"""R_c, R_b and R_e are the load over the column strength, the bending strength and the Euler load.

Solving the interaction for the load gives a true margin, and stays finite beyond the Euler load.
"""

LOCAL_BUCKLING = Formula(
    "F_cc = min(Ftu, 2 * Fcy / 3 + 0.038 * E * t / D, 0.33 * E * t / D)",
    "MPa",
    "Local buckling stress of the wall",
    _WALL,
    source="AISC 360, sections E7 (inelastic) and F8 (elastic), for round tubes",
)

TORSIONAL_BUCKLING = Formula(
    "F_st = 0.6 * E * (t / D)**1.5",
    "MPa",
    "Shear buckling stress of a long tube's wall",
    _WALL,
    source="AISC 360, section H3",
)

LOCAL_INTERACTION = Formula(
    "R = sigma / (2 * F_cc) + sqrt((sigma / (2 * F_cc))**2 + (tau / F_st)**2)",
    "",
    "Load over the load at which sigma / F_cc + (tau / F_st)^2 reaches 1",
    {"sigma": "MPa", "tau": "MPa", "F_cc": "MPa", "F_st": "MPa"},
)
