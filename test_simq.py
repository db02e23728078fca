"""Tests of Listing 2.  Expected values come from algebra or from SIMQ."""

import copy
import math
import random
import runpy
import shutil
import subprocess
import sys
import warnings
from array import array
from collections import deque
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from simq import simq

ROOT = Path(__file__).parent
triple_loop = runpy.run_path(str(ROOT / "docs/benchmark.py"))["triple_loop"]

# Answers of the Fortran routine, in double precision.
RECORDED = [
    ([0, 2, 1, 3, 1, -1, 1, -2, 4], [9, -2, 11], [1.0, 2.0, 3.0]),
    ([1e-20, 1, 1, 1], [1, 2], [1.0, 1.0]),
    ([.1, .7, -.7, .3, .2, .9, .5, -.4, .6], [.1, .2, .3],
     [0.09207161125319696, 0.4731457800511509, -0.10230179028132991]),
    ([.3, 0, .9, 0, 0, .7, 0, .1, .2, 0, 0, 1.3, 0, .6, .4, 0], [1, 2, 3, 4],
     [1.219512195121951, -1.219512195121951, 3.1707317073170733,
      4.7560975609756095]),
]


@pytest.fixture
def np():
    return pytest.importorskip("numpy")


def digits(rng, count):
    return [rng.randint(-9, 9) for _ in range(count)]


def regular_matrix(rng, n):
    while True:
        a = digits(rng, n * n)
        if triple_loop(list(map(Fraction, a)), [0] * n, n) == 0:
            return a


def is_flagged(a, n):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return simq(a, [1.0] * n, n) == 1 or bool(caught)


def assert_refused(error, message, a, b, n, **keywords):
    before = repr(copy.deepcopy((a, b)))
    with pytest.raises(error, match=message):
        simq(a, b, n, **keywords)
    assert repr((a, b)) == before


# Answers

@pytest.mark.parametrize("solve", [simq, triple_loop])
@pytest.mark.parametrize("a, b, x", RECORDED)
def test_answers_equal_the_fortran_routines(solve, a, b, x):
    b = b[:]
    assert solve(a[:], b, len(b)) == 0
    assert b == x


@pytest.mark.filterwarnings("ignore:a is singular")
@pytest.mark.parametrize("density", [0.2, 0.5, 1])
def test_leaving_out_zeros_changes_no_bit(density):
    rng = random.Random(1)
    for trial in range(400):
        n = rng.randint(1, 12)
        # Few distinct values make ties for the pivot.
        values = [.3, -.3, .7] if trial % 2 else [
            rng.uniform(-1, 1) for _ in range(99)]
        a = [rng.choice(values) * (rng.random() < density)
             for _ in range(n * n)]
        b = [rng.choice([0.0, rng.random()]) for _ in range(n)]
        expected = b[:]
        status = triple_loop(a[:], expected, n)
        assert simq(a, b, n) == status
        assert status == 1 or b == expected


def test_random_systems_are_exact_in_fractions_and_close_in_floats():
    rng = random.Random(2)
    for _ in range(150):
        n = rng.randint(1, 7)
        a = regular_matrix(rng, n)
        x = [Fraction(k, 7) for k in digits(rng, n)]
        b = [sum(a[i + j*n] * x[j] for j in range(n)) for i in range(n)]
        for matrix in a[:], [Fraction(entry) for entry in a]:
            exact = b[:]
            assert simq(matrix, exact, n) == 0
            assert exact == x and {type(v) for v in exact} == {Fraction}
        close = list(map(float, b))
        assert simq(a, close, n) == 0
        assert close == pytest.approx(x, abs=1e-10)


@pytest.mark.parametrize("a, b, x", [
    ([4], [2], 0.5), ([Fraction(3)], [1], Fraction(1, 3)),
    ([4.0], [Fraction(1)], 0.25), ([Fraction(4)], [1.0], 0.25),
    ([10**400], [Fraction(1)], Fraction(1, 10**400))])
def test_only_fractions_without_floats_give_fractions(a, b, x):
    assert simq(a, b, 1) == 0
    assert b == [x] and type(b[0]) is type(x)


@pytest.mark.parametrize("make", [deque, lambda v: array("d", v),
                                  lambda v: array("f", v)])
def test_any_mutable_sequence_of_floats_works(make):
    b = make([4, 10])
    assert simq(make([2, 4, 1, 3]), b, 2) == 0
    assert list(b) == [1, 2]


def test_numpy_arrays_and_scalars_work(np):
    a, b, x = RECORDED[2]
    b = np.array(b)
    assert simq(np.array(a), b, np.int8(3), tol=np.float32(0)) == 0
    assert b.tolist() == x
    b = [np.int8(100), np.int8(100)]
    assert simq([np.int8(v) for v in (100, 0, 100, 100)], b, 2) == 0
    assert b == [0, 1]


def test_a_single_precision_entry_does_not_lower_the_precision(np):
    b = [1, 1]
    assert simq([3, 0, np.float32(1), Fraction(2)], b, 2) == 0
    assert list(map(float, b)) == [1/6, 1/2]


# Singular systems

@pytest.mark.parametrize("a", [[0, 0, 0, 0], [1, 2, 2, 4], [1, 1, 0, 0]])
def test_a_singular_system_returns_1_and_keeps_b(a):
    b = [3, 5]
    assert simq(a, b, 2) == 1
    assert b == [3, 5]


@pytest.mark.parametrize("tol, status", [(0.5, 1), (0.49, 0)])
def test_a_pivot_equal_to_tol_is_singular(tol, status):
    assert simq([1, 0, 0, -0.5], [1, 1], 2, tol=tol) == status


def test_a_residue_pivot_warns_the_caller_and_keeps_ibms_values():
    a, b, expected = [1, 4, 7, 2, 5, 8, 3, 6, 9], [1, 0, 0], [1, 0, 0]
    assert triple_loop(a[:], expected, 3) == 0
    with pytest.warns(RuntimeWarning, match="working precision") as caught:
        assert simq(a, b, 3) == 0
    assert b == expected
    assert [warning.filename for warning in caught] == [__file__]


def test_a_warning_turned_into_an_error_changes_nothing():
    assert_refused(RuntimeWarning, "working precision",
                   [1, 4, 7, 2, 5, 8, 3, 6, 9], [1, 0, 0], 3)


def test_bad_scaling_and_fractions_do_not_warn():
    assert not is_flagged([1, 0, 0, 1e-20], 2)
    b = [Fraction(0), Fraction(1, 10**30)]
    assert simq([1, 1, 1, 1 + b[1]], b, 2) == 0
    assert b == [-1, 1]


def test_995_of_1000_rank_deficient_systems_are_flagged():
    rng = random.Random(3)
    flagged = 0
    for _ in range(1000):
        n = rng.randint(3, 8)
        terms = [(digits(rng, n), digits(rng, n))
                 for _ in range(rng.choice([n - 1, n - 1, n - 2]))]
        flagged += is_flagged([sum(u[i] * v[j] for u, v in terms)
                               for j in range(n) for i in range(n)], n)
    assert flagged >= 995


def test_none_of_1000_scaled_regular_systems_is_flagged():
    rng = random.Random(4)
    for _ in range(1000):
        n = rng.randint(3, 8)
        a = regular_matrix(rng, n)
        scale = [10.0 ** rng.randint(-8, 8) for _ in range(2 * n)]
        assert not is_flagged([a[i + j*n] * scale[i] * scale[n + j]
                               for j in range(n) for i in range(n)], n)


# Bad input

@pytest.mark.parametrize("error, message, a, b, n", [
    (ValueError, "n = 0", [], [], 0),
    (TypeError, "n = 1.0", [1], [1], 1.0),
    (TypeError, "n = True", [1], [1], True),
    (ValueError, "a has 0 entries", [], [1], 1),
    (ValueError, "a has 5 entries.*needs 4", [1] * 5, [1, 2], 2),
    (ValueError, "b has 3 entries.*needs 2", [1] * 4, [1, 2, 3], 2),
    (TypeError, r"a = \(1,\).*mutable", (1,), [1], 1),
    (TypeError, r"b = \(1,\).*mutable", [1], (1,), 1),
    (TypeError, "a = None", None, [1], 1),
    (TypeError, "b = {0: 1}", [1], {0: 1}, 1),
    (TypeError, "flatten it by columns", [[1, 2], [3, 4]], [1, 2], 2),
    (TypeError, "flatten it by columns", [[1]], [1], 1),
    (TypeError, "a = array.*truncate", array("i", [2]), [1], 1),
    (TypeError, "b = array.*truncate", [2], array("i", [1]), 1),
    (TypeError, "b = bytearray.*truncate", [2], bytearray([1]), 1),
])
def test_bad_shapes_and_containers_are_refused(error, message, a, b, n):
    assert_refused(error, message, a, b, n)


@pytest.mark.parametrize("error, bad", [
    (ValueError, math.nan), (ValueError, -math.inf), (TypeError, None),
    (TypeError, "1"), (TypeError, ""), (TypeError, 1j), (TypeError, 0j),
    (TypeError, Decimal(0)), (TypeError, [1])])
def test_a_bad_entry_is_named(error, bad):
    assert_refused(error, r"a\[2\] = ", [1, 0, bad, 1], [1, 2], 2)
    assert_refused(error, r"b\[1\] = ", [1, 0, 0, 1], [1, bad], 2)


@pytest.mark.parametrize("error, tol", [
    (ValueError, -1), (ValueError, math.nan), (TypeError, None)])
def test_a_bad_tol_is_refused(error, tol):
    assert_refused(error, f"tol = {tol}", [1], [1], 1, tol=tol)


def test_bad_numpy_arrays_are_refused(np):
    assert_refused(TypeError, "by columns", np.eye(2), [1, 2], 2)
    assert_refused(TypeError, "b = .*flat", [2], np.ones((1, 1)), 1)
    for dtype in int, np.uint8, bool, complex:
        assert_refused(TypeError, "a = .*float", np.ones(1, dtype), [1], 1)
        assert_refused(TypeError, "b = .*float", [2], np.ones(1, dtype), 1)
    frozen = np.ones(1)
    frozen.flags.writeable = False
    assert_refused(TypeError, "mutable", [2], frozen, 1)
    assert_refused(TypeError, r"b\[0\]", [2], np.ma.masked_all(1), 1)


@pytest.mark.parametrize("a, b", [
    ([1e-300], [1e300]),
    ([1, 0, 0, 1e-30], array("f", [1, 1e30])),
    ([1e308, -1e308, 1e308, 1e308], [1, 1]),  # would give a finite 1e-308, 0
    ([1e-200, 0, 1e200, 1], [1, 0]),
    ([10**400], [1]),
    ([1], [10**400]),
])
def test_overflow_is_an_error(a, b):
    assert_refused(OverflowError, "a = .*b = .*overflows", a, b, len(b))


def test_overflow_restores_a_large_matrix_with_fill_in():
    n = 600
    a = [0.0] * (n * n)
    a[:n] = [1] * n
    a[::n + 1] = [2.0] * (n - 1) + [1e-300]
    a[n] = 1
    assert_refused(OverflowError, "overflows", a, [1e300] * n, n)


# The driver

def run_driver(folder):
    return subprocess.run([sys.executable, "-S", "-E", "simq.py"], cwd=folder,
                          capture_output=True, text=True)


def test_the_driver_runs_alone_and_shows_each_stage(tmp_path):
    shutil.copy(ROOT / "simq.py", tmp_path)
    result = run_driver(tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    text = " ".join(result.stdout.split())
    assert "exchange 2 1 -2 | -2 0 3 1 | 9 1 -1 4 | 11" in text
    assert "eliminate 1 1/2 -1 | -1 0 3 1 | 9 0 -3/2 5 | 12" in text
    assert "back: 1, 2, 3" in text and "simq returns 1" in text
    assert "0 -0.166667 1 0.833333" in text


def test_the_driver_fails_if_the_solver_is_broken(tmp_path):
    source = (ROOT / "simq.py").read_text()
    (tmp_path / "simq.py").write_text(source.replace("b[i] -=", "b[i] +="))
    result = run_driver(tmp_path)
    assert result.returncode == 1 and "misses" in result.stderr
