"""Times Cadabra. Only the algebra is timed, not the parsing."""

import argparse
import os
import signal
import sys
import time
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

import cadabra2 as cadabra  # type: ignore

from formulas import FREE, Factor, riemann, summands

__cdbkernel__ = cadabra.create_scope()  # Cadabra looks its kernel up under this name

STEPS = ("distribute", "sort_product", "canonicalise", "rename_dummies", "collect_terms")


def tensor_tex(factor: Factor) -> str:
    return f"{factor.name}{chr(ord('A') + factor.order)}_{{{' '.join(factor.indices)}}}"


def sum_tex(terms: Iterable[tuple[Fraction, str]]) -> str:
    return " ".join(f"{'+' if w > 0 else '-'} {abs(w)} {tex}" for w, tex in terms).lstrip("+ ")


def factor_tex(factor: Factor) -> str:
    parts = [(w, tensor_tex(part)) for w, part in summands(factor)]
    return parts[0][1] if len(parts) == 1 else f"({sum_tex(parts)})"


def declare_indices(names: str) -> None:
    cadabra.Indices(cadabra.Ex("{" + names + "}"), cadabra.Ex("vector, position=free"))


def declare_tensors(factors: set[Factor]) -> None:
    """Derivatives of h are tensors of their own, on which Cadabra is faster than on \\nabla."""
    parts = (part for factor in factors for _, part in summands(factor))
    for part in sorted({part._replace(indices=FREE[: len(part.indices)]) for part in parts}):
        pattern, rank = cadabra.Ex(tensor_tex(part)), len(part.indices)
        if rank == 2:
            cadabra.Symmetric(pattern)
        else:
            tableau = f"shape={{2}}, indices={{{rank - 2},{rank - 1}}}"
            cadabra.TableauSymmetry(pattern, cadabra.Ex(tableau))


def time_riemann(order: int) -> None:
    terms = list(riemann(order))
    declare_indices(",".join(FREE) + ",e#,f#,x#")
    declare_tensors({factor for _, factors in terms for factor in factors})
    total = cadabra.Ex(sum_tex((w, " ".join(map(factor_tex, factors))) for w, factors in terms))
    start = time.process_time()
    for step in STEPS:
        getattr(cadabra, step)(total)
    print(f"work={time.process_time() - start} terms={len(total)}")


def read_terms(path: Path) -> list[str]:
    """The products of Riemann tensors in a file of bench/harness/terms.lua."""
    declare_indices("i, i#")
    cadabra.RiemannTensor(cadabra.Ex("R_{i1 i2 i3 i4}"))
    terms = []
    for line in path.read_text().splitlines()[1:]:
        indices = [f"i{int(dummy) + 1}" for dummy in line.split()]
        factors = (" ".join(indices[i : i + 4]) for i in range(0, len(indices), 4))
        terms.append(" ".join(f"R_{{{factor}}}" for factor in factors))
    return terms


def allow(seconds: float) -> None:
    """Goes on in a child with this much CPU time. Python cannot interrupt Cadabra's own loops."""
    if os.fork() == 0:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        return
    status = os.waitstatus_to_exitcode(os.wait()[1])
    if status == -signal.SIGPROF:
        print(f"work={seconds}")
        sys.exit()
    sys.exit(status)


def time_meld(path: Path, seconds: float, canonical_first: bool) -> None:
    total = cadabra.Ex(" + ".join(read_terms(path)))
    allow(seconds)
    start = time.process_time()
    for step in STEPS if canonical_first else ():
        getattr(cadabra, step)(total)
    cadabra.meld(total)
    print(f"work={time.process_time() - start} terms={len(total)}")


def time_terms(path: Path, count: int) -> None:
    terms = [cadabra.Ex(term) for term in read_terms(path)[:count]]
    start = time.process_time()
    for term in terms:
        cadabra.canonicalise(term)
    print(f"each={(time.process_time() - start) / len(terms)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    jobs = parser.add_subparsers(dest="job", required=True)
    jobs.add_parser("riemann").add_argument("order", type=int)
    from_file = jobs.add_parser("terms")
    from_file.add_argument("path", type=Path)
    from_file.add_argument("count", type=int)
    melding = jobs.add_parser("meld")
    melding.add_argument("path", type=Path)
    melding.add_argument("seconds", type=float)
    melding.add_argument("--canonical-first", action="store_true")
    arguments = parser.parse_args()
    if arguments.job == "riemann":
        time_riemann(arguments.order)
    elif arguments.job == "meld":
        time_meld(arguments.path, arguments.seconds, arguments.canonical_first)
    else:
        time_terms(arguments.path, arguments.count)
