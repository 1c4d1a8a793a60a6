"""The jobs of bench/components.lua in SymPy.

SymPy's general expressions are far slower at these, so this works in its sparse polynomial rings
and fields, with a variable for each sine, cosine and derivative of an unknown function.
"""

import importlib
import itertools
import sys
import time
from typing import Any, Callable

# SymPy is only partly typed, and need not be installed where this file is checked.
sympy = importlib.import_module("sympy")
matrices = importlib.import_module("sympy.polys.matrices")
ring_series = importlib.import_module("sympy.polys.ring_series")

Table = dict[tuple[int, ...], Any]
AXES = range(4)


def table(rank: int, entry: Callable[..., Any]) -> Table:
    return {place: entry(*place) for place in itertools.product(AXES, repeat=rank)}


def christoffel(g: Table, inverse: Table, slope: Any, times: Any) -> Table:
    dg = table(3, lambda a, b, c: slope(g[a, b], c))
    low = table(3, lambda d, b, c: (dg[d, b, c] + dg[d, c, b] - dg[b, c, d]) / 2)
    upper = table(
        3, lambda a, b, c: b <= c and sum(times(inverse[a, d], low[d, b, c]) for d in AXES)
    )
    return table(3, lambda a, b, c: upper[a, min(b, c), max(b, c)])


def riemann_entry(gamma: Table, slope: Any, times: Any, *place: int) -> Any:
    a, b, c, d = place
    squares = sum(
        times(gamma[e, a, c], gamma[d, b, e]) - times(gamma[e, b, c], gamma[d, a, e]) for e in AXES
    )
    return slope(gamma[d, a, c], b) - slope(gamma[d, b, c], a) + squares


def series(x: Any, variable: Any, order: int) -> Any:
    """Of an element of a field, by the series arithmetic of a ring over that field."""
    K = x.field
    place = K.gens.index(variable)
    R, t = sympy.ring("t", K.to_domain())

    def lift(p: Any) -> Any:
        return sum(
            R(K(K.ring({k[:place] + (0,) + k[place + 1 :]: c}))) * t ** k[place]
            for k, c in p.items()
        )

    inverse = ring_series.rs_series_inversion(lift(x.denom), t, order + 1)
    terms = ring_series.rs_mul(lift(x.numer), inverse, t, order + 1)
    return sum(c * variable ** k[0] for k, c in terms.items())


def kerr(wants_kretschmann: bool, order: int = 0) -> int:
    K, sin, cos, r, m, a = sympy.field("sin cos r m a", sympy.ZZ)
    circle = (sin**2 + cos**2 - 1).numer

    def times(x: Any, y: Any) -> Any:
        product = x * y
        return K.new(product.numer.rem(circle), product.denom)

    def slope(x: Any, axis: int) -> Any:
        if axis == 2:
            return times(x.diff(sin), cos) - times(x.diff(cos), sin)
        return x.diff(r) if axis == 1 else K.zero

    sigma, square = r**2 + a**2 * cos**2, 1 - cos**2
    drag = -2 * m * r * a * square / sigma
    rows = [[K.zero] * 4 for _ in AXES]
    rows[0][0], rows[0][3], rows[3][0] = 2 * m * r / sigma - 1, drag, drag
    rows[1][1], rows[2][2] = sigma / (r**2 - 2 * m * r + a**2), sigma
    rows[3][3] = (r**2 + a**2 - a * drag) * square
    inverted = matrices.DomainMatrix(rows, (4, 4), K.to_domain()).inv()
    inverse = table(2, lambda i, j: inverted[i, j].element)
    gamma = christoffel(table(2, lambda i, j: rows[i][j]), inverse, slope, times)
    half = table(4, lambda *p: riemann_entry(gamma, slope, times, *p) if p[0] < p[1] else K.zero)
    if not wants_kretschmann:
        return 2 * sum(map(bool, half.values()))
    pairs = list(itertools.combinations(AXES, 2))
    mixed = {
        (p, (c, d)): sum(times(inverse[c, e], half[(*p, e, d)]) for e in AXES)
        for p in pairs
        for c, d in pairs
    }
    scalar = 4 * sum(times(mixed[p, q], mixed[q, p]) for p in pairs for q in pairs)
    if order:
        scalar = series(scalar, a, order)
    point = {"cos": sympy.Rational(1, 2), "r": 2, "m": 1, "a": 1}
    return int(round(10**6 * scalar.as_expr().subs(point)))


def einstein(name_of: Callable[[int, int], str]) -> int:
    fields = sorted({name_of(i, j) + n for i in AXES for j in AXES for n in "12" if name_of(i, j)})
    jets = [c for k in range(3) for c in itertools.combinations_with_replacement("0123", k)]
    names = [f"{f}_{''.join(jet)}" for f in fields for jet in jets] + ["a_", "a_0", "a_00"]
    R, eps, reciprocal, *unknowns = sympy.ring(["eps", "reciprocal", *names], sympy.QQ)
    variable = dict(zip(names, unknowns))
    a = variable["a_"]
    at_a = R.gens.index(a)

    def times(x: Any, y: Any) -> Any:
        orders = [[R({k: c for k, c in p.items() if k[0] == n}) for n in range(3)] for p in (x, y)]
        return sum(orders[0][i] * orders[1][j] for i in range(3) for j in range(3 - i))

    def slope(x: Any, axis: int) -> Any:
        total = -x.diff(reciprocal) * reciprocal**2 * variable["a_0"] if axis == 0 else R.zero
        for name, degree in zip(names, x.degrees()[2:]):
            stem, jet = name.split("_")
            if degree > 0 and (stem != "a" or axis == 0):
                higher = variable[f"{stem}_{''.join(sorted(jet + str(axis)))}"]
                total += x.diff(variable[name]) * higher
        return total

    def cancel(x: Any) -> Any:
        terms: Table = {}
        for k, c in x.items():
            common = min(k[1], k[at_a])
            lower = tuple(n - common * (i in (1, at_a)) for i, n in enumerate(k))
            terms[lower] = terms.get(lower, 0) + c
        return R(terms)

    def perturbation(i: int, j: int) -> Any:
        name = name_of(i, j)
        return (
            eps * variable[name + "1_"] + eps**2 * variable[name + "2_"] / 2 if name else R.zero
        )

    flat = [-1, 1, 1, 1]
    h = table(2, perturbation)
    g = table(2, lambda i, j: a**2 * (h[i, j] + flat[i] * (i == j)))
    square = table(2, lambda i, j: sum(flat[k] * times(h[i, k], h[k, j]) for k in AXES))
    inverse = table(
        2,
        lambda i, j: reciprocal**2 * flat[i] * ((square[i, j] - h[i, j]) * flat[j] + int(i == j)),
    )
    gamma = {k: cancel(x) for k, x in christoffel(g, inverse, slope, times).items()}
    ricci = table(
        2,
        lambda i, j: i <= j
        and sum(riemann_entry(gamma, slope, times, i, k, j, k) for k in AXES if k != i),
    )
    mixed = table(
        2, lambda i, j: sum(times(inverse[i, k], ricci[min(j, k), max(j, k)]) for k in AXES)
    )
    trace = sum(mixed[i, i] for i in AXES)
    tensor = table(2, lambda i, j: cancel(mixed[i, j] - trace / 2 * int(i == j)))
    return sum(k[0] == 2 for x in tensor.values() for k in x)


JOBS: dict[str, Callable[[], int]] = {
    "riemann": lambda: kerr(False),
    "kretschmann": lambda: kerr(True),
    "series": lambda: kerr(True, 8),
    "newtonian": lambda: einstein(lambda i, j: "" if i != j else "depth" if i else "lapse"),
    "general": lambda: einstein(lambda i, j: f"h{min(i, j)}{max(i, j)}n"),
}

if __name__ == "__main__":
    started = time.process_time()
    answer = JOBS[sys.argv[1]]()
    print(f"answer={answer} work={time.process_time() - started}")
