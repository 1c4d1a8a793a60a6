"""The jobs of bench/zerilli.lua in SymPy.

A value is a sparse polynomial in the functions and their derivatives, over the field of the
coordinates and constants, with x for cos(theta). SymPy's general expressions are far slower.
"""

import functools
import importlib
import sys
import time
from typing import Any

# SymPy is only partly typed, and need not be installed where this file is checked.
sympy = importlib.import_module("sympy")
matrices = importlib.import_module("sympy.polys.matrices")

AXES = range(4)
F, r, x, m, lam, omega = sympy.field("r x m lam omega", sympy.ZZ)
JETS = "H0 H0r H0rr H1 H1r H1rr H2 H2r H2rr K Kr Krr Z Zr C S P Px"
R, H0, H0r, H0rr, H1, H1r, H1rr, H2, H2r, H2rr, K, Kr, Krr, Z, Zr, C, S, P, Px = sympy.ring(
    JETS, F.to_domain()
)
f = 1 - 2 * m / r

# For each coordinate, the functions that vary along it, with their derivatives.
SLOPES = [
    {C: -S * omega, S: C * omega},
    {H0: H0r, H0r: H0rr, H1: H1r, H1r: H1rr, H2: H2r, H2r: H2rr, K: Kr, Kr: Krr},
    {P: Px, Px: (Px * 2 * x - P * 2 * (lam + 1)) * (1 / (1 - x**2))},
    {},
]


def slope(value: Any, axis: int) -> Any:
    total = sum((value.diff(jet) * rate for jet, rate in SLOPES[axis].items()), R.zero)
    coordinate = {1: r, 2: x}.get(axis)
    if coordinate:
        total += R({k: c.diff(coordinate) for k, c in value.items()})
    return total


def linearised_equations() -> tuple[Any, list[Any]]:
    g = [-f, 1 / f, r**2 / (1 - x**2), r**2 * (1 - x**2)]
    h = [[R.zero] * 4 for _ in AXES]
    for i, field in enumerate([-H0, H2, K, K]):
        h[i][i] = field * C * P * g[i]
    h[0][1] = h[1][0] = -H1 * S * P * omega
    lower = [[R(g[i]) if i == j else R.zero for j in AXES] for i in AXES]

    def first_kind(t: list[list[Any]], a: int, b: int, c: int) -> Any:
        return (slope(t[a][b], c) + slope(t[a][c], b) - slope(t[b][c], a)) * (F.one / 2)

    @functools.cache
    def gamma(a: int, b: int, c: int) -> Any:
        return gamma(a, c, b) if b > c else first_kind(lower, a, b, c) * (1 / g[a])

    @functools.cache
    def change(a: int, b: int, c: int) -> Any:
        if b > c:
            return change(a, c, b)
        return (first_kind(h, a, b, c) - sum(h[a][d] * gamma(d, b, c) for d in AXES)) * (1 / g[a])

    def ricci(a: int, b: int) -> Any:
        return sum(
            slope(change(c, a, b), c)
            - slope(change(c, c, a), b)
            + sum(
                change(c, c, d) * gamma(d, a, b)
                + gamma(c, c, d) * change(d, a, b)
                - change(c, b, d) * gamma(d, c, a)
                - gamma(c, b, d) * change(d, c, a)
                for d in AXES
            )
            for c in AXES
        )

    mixed = [ricci(i, i) * (1 / g[i]) for i in AXES]
    return mixed[2] - mixed[3], [ricci(0, 1), ricci(0, 2), ricci(1, 2), 2 * mixed[1] - sum(mixed)]


def solve(equations: list[Any], unknowns: list[Any]) -> list[tuple[Any, Any]]:
    """Each equation is linear in the radial functions, times one angular and temporal factor."""
    columns = unknowns + [jet for jet in R.gens[:-4] if jet not in unknowns]
    rows = []
    for equation in equations:
        factor = R({(0,) * (R.ngens - 4) + equation.LM[-4:]: F.one})
        rows.append([equation.coeff(jet * factor) for jet in columns])
    reduced, _ = matrices.DomainMatrix(rows, (len(rows), len(columns)), R.domain).rref()
    return [
        (unknown, unknown - sum(jet * entry for jet, entry in zip(columns, row)))
        for unknown, row in zip(unknowns, reduced.to_list())
    ]


def eliminate(shear: Any, equations: list[Any]) -> Any:
    depth = solve([shear], [H2])
    depth.append((H2r, slope(depth[0][1], 1)))
    system = solve([equation.compose(depth) for equation in equations], [Kr, H1r, H0r, H0])
    master = (K * r - H1 * f) * (r / (lam * r + 3 * m))
    first = (slope(master, 1) * f).compose(system)
    second = (slope(first, 1) * f).compose(system)
    return second.compose(solve([Z - master, Zr * f - first], [K, H1])).coeff(Z) + omega**2


if __name__ == "__main__":
    started = time.process_time()
    given = linearised_equations()
    if sys.argv[1] == "elimination":
        started = time.process_time()
    potential = eliminate(*given)
    work = time.process_time() - started
    answer = int(round(10**6 * potential.as_expr().subs({"r": 3, "m": 1, "lam": 2})))
    print(f"answer={answer} work={work}")
