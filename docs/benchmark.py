"""Measure the ratios in performance.rst, all in one run.

    pip install ".[docs]"
    python docs/benchmark.py

Exits with 1 if a ratio is outside the bound that main() gives for it.
"""

from __future__ import annotations

import math
import platform
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import mpmath
import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_info

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from lint1d import (coefficient_matrix, constants, constrain,  # noqa: E402
                    interpolate, lint1d)
from simq import _Band, simq  # noqa: E402

DX = 0.001


def triple_loop(a: list[Any], b: list[Any], n: int) -> int:
    """SIMQ's arithmetic with no product left out, and no checks."""
    for j in range(n):
        p = max(range(j, n), key=lambda i: abs(a[i + j*n]))
        pivot = a[p + j*n]
        if pivot == 0:
            return 1
        for k in range(j, n):
            a[p + k*n], a[j + k*n] = a[j + k*n], a[p + k*n] / pivot
        b[p], b[j] = b[j], b[p] / pivot
        for i in range(j + 1, n):
            factor = a[i + j*n]
            for k in range(j + 1, n):
                a[i + k*n] -= factor * a[j + k*n]
            b[i] -= factor * b[j]
    for i in reversed(range(n)):
        for k in reversed(range(i + 1, n)):
            b[i] -= a[i + k*n] * b[k]
    return 0


def table(n: int) -> Any:
    return lint1d(0, DX, n, math.sin)


def table_by_triple_loop(n: int) -> Any:
    b = constants(0, DX, n, math.sin)
    triple_loop(list(map(float, coefficient_matrix(n))), b, n)
    return b


def table_with_no_band(n: int) -> Any:
    with patch("simq._find_band", lambda rows: _Band(n, n, n)):
        return table(n)


def numpy_system(n: int) -> tuple[Any, Any]:
    """Return the diagonal and the constants of Eq. (8), vectorized."""
    f = np.sin(np.arange(2 * n - 1) * (DX / 2))
    b = np.zeros(n)
    b[:-1] += f[:-1:2] + 2 * f[1::2]
    b[1:] += f[2::2] + 2 * f[1::2]
    return np.r_[2, np.full(n - 2, 4.0), 2], b


def table_by_numpy(n: int) -> Any:
    diagonal, b = numpy_system(n)
    a = np.diag(diagonal)
    a.flat[1::n + 1] = a.flat[n::n + 1] = 1
    return np.linalg.solve(a, b)


def table_by_scipy(n: int) -> Any:
    diagonal, b = numpy_system(n)
    bands = [np.ones(n), diagonal, np.ones(n)]
    return scipy.linalg.solve_banded((1, 1), bands, b)


def full_system(n: int) -> list[Callable[[], Any]]:
    """Return calls that solve one random system, by mpmath and by simq."""
    fp, rng = mpmath.fp, random.Random(1)
    a = [rng.uniform(-1, 1) for _ in range(n * n)]
    b = [rng.uniform(-1, 1) for _ in range(n)]
    matrix, vector = fp.matrix([a[i::n] for i in range(n)]), fp.matrix(b)

    def by_simq() -> list[float]:
        x = b[:]
        simq(a, x, n)
        return x

    return [lambda: fp.lu_solve(matrix, vector), by_simq]


def lookups() -> list[Callable[[], Any]]:
    """Return calls that look up the same 10,000 floats, one at a time."""
    n, rng = 257, random.Random(2)
    xs = [rng.uniform(0, (n - 1) * DX) for _ in range(10_000)]
    y = table(n)
    nodes, array = DX * np.arange(n), np.array(y)

    def bare(x: float) -> Any:
        i = int(position := x / DX)
        return y[i] + (position - i) * (y[i + 1] - y[i])

    return [lambda: [interpolate(0, DX, y, x) for x in xs],
            lambda: [np.interp(x, nodes, array) for x in xs],
            lambda: [bare(x) for x in xs]]


def race(first: Callable[[], Any], second: Callable[[], Any],
         rounds: int) -> float:
    """Time two calls in turn, in rounds; return the ratio of the best."""
    best = [math.inf, math.inf]
    for _ in range(rounds):
        for k, call in enumerate([first, second]):
            start = time.perf_counter()
            call()
            best[k] = min(best[k], time.perf_counter() - start)
    print(f"  ({best[0]:.3g} s against {best[1]:.3g} s)")
    return best[0] / best[1]


def time_ratio(first: Callable[[], Any], second: Callable[[], Any],
               rounds: int = 5) -> float:
    """Race two calls that must give the same answer."""
    u, v = list(first()), list(second())
    # Tables of different lengths differ near the end of the shorter one.
    shared = len(u) if len(u) == len(v) else min(len(u), len(v)) - 32
    if not all(abs(u[i] - v[i]) < 1e-9 for i in range(shared)):
        sys.exit("the two answers disagree")
    return race(first, second, rounds)


def wavy(x: float) -> float:
    """Rise on the whole, but fall a third of the time."""
    return x + 2 * math.sin(x)


def constrain_ratio(dx: float, n: int, f: Callable[[float], float],
                    rounds: int, **limits: Any) -> float:
    """Race constrain against the building of its table."""
    def build() -> Any:
        return lint1d(0, dx, n, f)

    y = build()
    if constrain(y, **limits) == y:
        sys.exit("the limits leave constrain nothing to do")
    return race(lambda: constrain(y, **limits), build, rounds)


COUNTING_SINE = """
import atexit, math, sys
calls = []
atexit.register(lambda: print(len(calls), file=sys.stderr))
def f(x):
    calls.append(x)
    return math.sin(x)
"""


def calls_of_f(n: int, panels: int, form: str) -> int:
    """Return how often the command calls f to write one table."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sine.py").write_text(COUNTING_SINE)
        words = f"sine.py:f -n {n} --panels {panels} --format {form}".split()
        result = subprocess.run([sys.executable, ROOT / "lint1d.py", *words],
                                cwd=folder, capture_output=True, check=True)
    return int(result.stderr.splitlines()[-1])


def process_mib(n: int) -> float:
    """Return the peak resident memory of a new Python that builds a table."""
    code = (f"import math, lint1d; lint1d.lint1d(0, {DX}, {n}, math.sin); "
            "print(open('/proc/self/status').read())")
    status = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT)
    return int(status.split(b"VmHWM:")[1].split()[0]) / 1024


def allocated(n: int) -> int:
    """Return the peak of the bytes that building a table allocates."""
    tracemalloc.start()
    table(n)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> int:
    print("Python", platform.python_version(), *(
        f"{peer.__name__} {peer.__version__}"
        for peer in (np, scipy, mpmath)))
    for pool in threadpool_info():
        print(pool["internal_api"], pool.get("architecture"),
              pool["num_threads"], "threads")
    missed = []

    def show(what: str, value: float, low: float = 0,
             high: float = math.inf) -> None:
        met = low <= value <= high
        print(f"{what:52}{value:9.2f}{'' if met else '  MISSED'}", flush=True)
        if not met:
            missed.append(what)

    ours, by_numpy, bare = lookups()
    show("lookup: interpolate / numpy.interp",
         time_ratio(ours, by_numpy, 50), high=1.5)
    show("lookup: interpolate / bare formula", time_ratio(ours, bare, 50))
    for n in 21, 257, 1025:
        show(f"n = {n}: lint1d / numpy.linalg.solve", time_ratio(
            lambda: table(n), lambda: table_by_numpy(n), 50))
    show("n = 257: triple loop / lint1d", time_ratio(
        lambda: table_by_triple_loop(257), lambda: table(257)), low=150)
    for n in 257, 1025:
        show(f"n = {n}: lint1d with no band / lint1d", time_ratio(
            lambda: table_with_no_band(n), lambda: table(n)))
    show("n = 4097: lint1d / numpy.linalg.solve", time_ratio(
        lambda: table(4097), lambda: table_by_numpy(4097)), high=1.5)
    show("n = 4097: lint1d / scipy.linalg.solve_banded", time_ratio(
        lambda: table(4097), lambda: table_by_scipy(4097)))
    if sys.platform == "linux":
        show("n = 4097: peak MiB of the process", process_mib(4097), high=300)
    for n in 10_000, 100_000:
        show(f"n = {10 * n:,} / n = {n:,}: time", time_ratio(
            lambda: table(10 * n), lambda: table(n)), high=13)
        show(f"n = {10 * n:,} / n = {n:,}: memory",
             allocated(10 * n) / allocated(n), high=13)
    show("full 100 x 100: mpmath.fp.lu_solve / simq",
         time_ratio(*full_system(100)), low=15)

    for n, rounds in (21, 50), (257, 50), (100_000, 5):
        show(f"n = {n:,}: constrain / lint1d, sine", constrain_ratio(
            math.pi / 2 / (n - 1), n, math.sin, rounds,
            low=0, high=1, pins={0: 0, -1: 1}, order="rising"), high=5)
        show(f"n = {n:,}: constrain / lint1d, wavy", constrain_ratio(
            1, n, wavy, rounds, order="rising"), high=5)

    for n, panels in (17, 1), (17, 8), (257, 1):
        needed = 2 * panels * (n - 1) + 1
        case = f"n = {n}, panels = {panels}: calls of f"
        print(f"  (the table needs {needed})")
        show(f"{case}, c", calls_of_f(n, panels, "c"), high=25 * needed)
        show(f"{case}, report", calls_of_f(n, panels, "report"))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
