"""Tests of Listing 2.  Expected values come from algebra or from SIMQ."""

import copy
import ctypes
import math
import os
import random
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

from simq import _main, simq

ROOT = Path(__file__).parent

# a, b, and the x that IBM's Fortran source of SIMQ gave for them, compiled
# with gfortran in double precision.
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


def triple_loop(a, b, n):
    """The reference: SIMQ's arithmetic on [a | b], with nothing left out."""
    rows = [[*a[i::n], b[i]] for i in range(n)]
    for j in range(n):
        sizes = [abs(row[j]) for row in rows[j:]]
        if max(sizes) == 0:
            return 1
        p = j + sizes.index(max(sizes))
        rows[p], rows[j] = rows[j], [entry / rows[p][j] for entry in rows[p]]
        for i in range(j + 1, n):
            rows[i] = [u - rows[i][j] * v for u, v in zip(rows[i], rows[j])]
    for i in reversed(range(n)):
        b[i] = rows[i][n]
        for k in reversed(range(i + 1, n)):
            b[i] -= rows[i][k] * b[k]
    return 0


def digits(rng, count):
    return [rng.randint(-9, 9) for _ in range(count)]


def regular_matrix(rng, n):
    while True:
        a = digits(rng, n * n)
        if triple_loop(list(map(Fraction, a)), [0] * n, n) == 0:
            return a


def is_flagged(a, n, b=None):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return simq(a, b or [1.0] * n, n) == 1 or bool(caught)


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


@pytest.mark.filterwarnings("ignore:a is singular")
def test_banded_systems_with_row_exchanges_lose_no_bit():
    rng = random.Random(5)
    for _ in range(200):
        n, below, above = rng.randint(2, 12), *rng.choices(range(4), k=2)
        a = [rng.uniform(-1, 1) * (-above <= i - j <= below)
             for j in range(n) for i in range(n)]
        b, expected = [1.0] * n, [1.0] * n
        assert simq(a, b, n) == triple_loop(a, expected, n) == 0
        assert b == expected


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


def big_endian(values):
    return (ctypes.c_double.__ctype_be__ * len(values))(*values)


@pytest.mark.parametrize("make", [deque, lambda v: array("d", v),
                                  lambda v: array("f", v), big_endian])
def test_any_mutable_sequence_of_floats_works(make):
    b = make([4, 10])
    assert simq(make([2, 4, 1, 3]), b, 2) == 0
    assert list(b) == [1, 2]


@pytest.mark.parametrize("make", [list, tuple, bytes, lambda v: array("i", v)])
def test_a_is_only_read_and_can_be_used_again(make):
    a = make([1, 3, 2, 4])
    for b in [5, 11], [5, 11]:
        assert simq(a, b, 2) == 0
        assert b == pytest.approx([1, 2]) and list(a) == [1, 3, 2, 4]


def test_a_may_be_an_integer_or_read_only_numpy_array(np):
    for dtype in np.int8, np.uint8, float:
        a, b = np.array([100, 0, 100, 100], dtype), [150, 100]
        a.flags.writeable = False
        assert simq(a, b, 2) == 0
        assert b == [0.5, 1]


def test_numpy_arrays_and_scalars_work(np):
    a, b, x = RECORDED[2]
    b = np.array(b)
    assert simq(np.array(a), b, np.int8(3), tol=np.float32(0)) == 0
    assert b.tolist() == x
    b = [np.int8(100), np.int8(100)]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert simq([np.int8(v) for v in (100, 0, 100, 100)], b, 2) == 0
    assert b == [0, 1] and not caught


@pytest.mark.parametrize("entries, x", [
    (lambda np: [1, np.int8(100), np.int8(100), 1], [1/101, 1/101]),
    (lambda np: [100, np.int8(0), 100, 1], [-0.99, 1]),
    (lambda np: [6e4, np.float16(0), 6e4, 1], [1/6e4 - 1, 1]),
    (lambda np: [1e308, 0, 0, np.float64(1e308)], [1e-308, 1e-308])])
def test_numpy_scalars_among_pythons_draw_no_overflow_warning(np, entries, x):
    b = [1, 1]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert simq(entries(np), b, 2) == 0
    assert b == pytest.approx(x, 1e-12, 0) and not caught


def test_an_entry_that_is_an_array_is_only_read(np):
    t, b = np.array(3, dtype=object), [1, 2]
    assert simq([2, t, t, 5], b, 2) == 0
    assert t == 3 and b == pytest.approx([-1, 1])


def test_numpy_integers_after_a_huge_int_are_solved_exactly(np):
    big = 2**40  # its square overflows an int64
    a = [2**64, 0, 0, 0, np.int64(big), np.int64(1), 0, np.int64(1),
         np.int64(big)]
    b = [Fraction(2**64), Fraction(1), Fraction(0)]
    assert simq(a, b, 3) == 0
    assert b == [1, Fraction(big, big**2 - 1), Fraction(-1, big**2 - 1)]


def test_a_complex_or_masked_entry_is_refused_with_no_warning(np):
    for bad in np.complex128(1j), np.ma.masked:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            with pytest.raises(TypeError, match=r"a\[1\] = .* not a real"):
                simq([2, bad, 0, 5], [1, 2], 2)
        assert not caught


def test_a_huge_int_among_floats_hides_no_bad_entry():
    assert_refused(ValueError, r"a\[2\] = nan", [1.0, 10**400, math.nan, 1],
                   [1, 2], 2)


@pytest.mark.parametrize("library, name", [("sympy", "Matrix"),
                                           ("mpmath", "matrix")])
def test_a_matrix_is_refused_unless_it_is_a_vector(library, name):
    matrix = getattr(pytest.importorskip(library), name)
    square = [[1, 2], [3, 4]]
    assert_refused(TypeError, "a is not a flat", matrix(square), [5, 11], 2)
    with pytest.raises(TypeError, match="b is not a flat"):
        simq([1] * 16, matrix(square), 4)
    for vector in [1, 3, 2, 4], [[1, 3, 2, 4]]:  # a column, and a row
        b = [5, 11]
        assert simq(matrix(vector), b, 2) == 0
        assert b == pytest.approx([1, 2])


@pytest.mark.parametrize("library, name", [
    ("builtins", "list"), ("numpy", "array"), ("sympy", "Matrix"),
    ("sympy", "Array"), ("mpmath", "matrix")])
def test_the_advice_on_flattening_gives_the_right_solution(library, name):
    a = getattr(pytest.importorskip(library), name)([[1, 2], [3, 4]])
    b = [5, 11]
    with pytest.raises(TypeError, match="by columns: ") as refusal:
        simq(a, b, 2)
    advice = str(refusal.value).partition("by columns: ")[2]
    assert simq(eval(advice, {"a": a, "n": 2}), b, 2) == 0
    assert b == pytest.approx([1, 2])


def test_a_nested_b_gets_no_advice_that_is_meant_for_a():
    assert_refused(TypeError, "b is not a flat sequence$", [1], [[1]], 1)


def test_a_warning_that_was_shown_once_is_not_shown_again(np):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        for _ in range(2):
            warnings.warn("the user's own")
            assert simq([1, np.int8(100), np.int8(100), 1], [1, 1], 2) == 0
    assert len(caught) == 1


def test_a_single_precision_entry_does_not_lower_the_precision(np):
    b = [1, 1]
    assert simq([3, 0, np.float32(1), Fraction(2)], b, 2) == 0
    assert list(map(float, b)) == [1/6, 1/2]


@pytest.mark.parametrize("a, b, x", [
    ([1, 0, 1e-305, 1], [3e-305, 1], [3e-305 - 1e-305, 1]),  # above
    ([1, 1e-305, 0, 1], [1, 3e-305], [1, 3e-305 - 1e-305]),  # below
    ([0, 2.0**-1060, 2.0**-1060, 0], [2.0**-1059, 2.0**-1060], [1, 2])])
def test_a_tiny_entry_is_not_taken_for_zero(a, b, x):
    assert simq(a, b, 2) == 0
    assert b == x


def test_fractions_of_numpy_integers_do_not_overflow(np):
    a = [Fraction(v) for v in np.int32([100003, 7, 11, 100019])]
    for one in Fraction(1), Fraction(np.int32(1), np.int32(1)):
        b = [one, one]
        assert simq(a, b, 2) == 0
        assert b == [Fraction(8334, 833516665), Fraction(8333, 833516665)]


# Answers that rounding has spoilt

def doubling_system(n):
    """Return a and b for x = 1, in which each stage doubles column n."""
    rows = [[-1] * i + [1] + [0] * (n - 1 - i) for i in range(n)]
    for row in rows:
        row[-1] = 1
    return [row[j] for j in range(n) for row in rows], list(map(sum, rows))


@pytest.mark.parametrize("a, b", [
    ([1, 1, 1e20, 1], [1e20, 5]), ([1, 1, 1e20, 1], [-1e20, -5]),
    ([1, 1, 1e20, 1], [1e-10, 5e-30]), doubling_system(60),
    ([1, 2, 1, 1e20], [5, 1e20])])  # here it is the first equation
def test_an_answer_that_misses_an_equation_warns_and_keeps_ibms_values(a, b):
    x, expected = b[:], b[:]
    assert triple_loop(a, expected, len(b)) == 0
    with pytest.warns(RuntimeWarning, match="misses an equation") as caught:
        assert simq(a, x, len(b)) == 0
    assert x == expected
    assert [warning.filename for warning in caught] == [__file__]
    assert_refused(RuntimeWarning, "misses an equation", a, b, len(b))


def test_the_warning_starts_at_a_miss_of_1e_8():
    # The answer is (0, 1), so the second row misses by `miss` in about 3.
    a = [1, 1, 1e20, 1]
    b = [1e20, 1 + 2.9e-8]
    assert simq(a, b, 2) == 0 and b == [0, 1]
    assert_refused(RuntimeWarning, "misses", a, [1e20, 1 + 3.1e-8], 2)


def test_fractions_solve_what_rounding_spoils():
    a, b = doubling_system(60)
    x = [Fraction(entry) for entry in b]
    assert simq(a, x, 60) == 0
    assert x == [1] * 60


@pytest.mark.parametrize("b", [0, 1.01e-320, 1e308])
def test_the_ends_of_the_float_range_draw_no_warning(b):
    x = [b, b]
    assert simq([7, 1, 1, 7], x, 2) == 0
    assert x == pytest.approx([b / 8, b / 8], 1e-15, 1e-323)


# The trace

def test_a_trace_shows_each_stage_of_any_system(capsys):
    a = [0, -2, 0, 0, 1, 0, 0, 0, 0, 0, 3, 6, 0, 1, 0, 2]
    b, untraced = [5, 1, 1, 4], [5, 1, 1, 4]
    assert simq(a, b, 4, trace=True) == simq(a, untraced, 4) == 0
    assert b == untraced == pytest.approx([0, 5, 1/3, 1])
    text = " ".join(capsys.readouterr().out.split())
    assert text.startswith("The system 0 1 0 0 | 5 -2 0 0 1 | 1 ")
    assert "1: exchange -2 0 0 1 | 1 0 1 0 0 | 5 " in text
    assert "1: scale 1 0 0 -0.5 | -0.5 0 1 0 0 | 5 " in text
    assert "0 0 1 0.333333 | 0.666667 0 0 3 0 | 1 Column 3: elim" in text
    assert "0 0 1 0.333333 | 0.666667 0 0 0 -1 | -1 Column 4: scale" in text
    assert text.endswith("Substitute back: 0, 5, 0.333333, 1")


def test_a_trace_is_aligned_and_says_where_it_stops(capsys):
    assert simq([1, 2, 2000000, 4000000], [Fraction(1), 1], 2, trace=True) == 1
    *_, first, second, last = capsys.readouterr().out.splitlines()
    assert first.split() == ["1", "2000000", "|", "1/2"]
    assert first.index("|") == second.index("|")
    assert last == "Column 2 has no pivot: the system is singular"


# Singular systems

@pytest.mark.parametrize("a", [[0, 0, 0, 0], [1, 2, 2, 4], [1, 1, 0, 0]])
def test_a_singular_system_returns_1_and_keeps_b(a):
    b, before = [3, 5], a[:]
    assert simq(a, b, 2) == 1
    assert (a, b) == (before, [3, 5])


def test_an_overflow_that_no_pivot_depends_on_leaves_a_system_singular():
    assert simq([1e-300, 0, 1e200, 0], [1, 1], 2) == 1


@pytest.mark.parametrize("tol, status", [(0.5, 1), (0.49, 0)])
def test_a_pivot_equal_to_tol_is_singular(tol, status):
    assert simq([1, 0, 0, -0.5], [1, 1], 2, tol=tol) == status


def test_a_pivot_of_rounding_warns_the_caller_and_keeps_ibms_values():
    a, b, expected = [1, 4, 7, 2, 5, 8, 3, 6, 9], [1, 0, 0], [1, 0, 0]
    assert triple_loop(a[:], expected, 3) == 0
    with pytest.warns(RuntimeWarning, match="working precision") as caught:
        assert simq(a, b, 3) == 0
    assert b == expected
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("a", [
    [1, 4, 7, 0, 2, 5, 8, 0, 3, 6, 9, 0, 0, 0, 0, 1],
    [1, 0, 0, 0, 0, 1, 4, 7, 0, 2, 5, 8, 0, 3, 6, 9]])
def test_a_pivot_of_rounding_warns_wherever_it_stands(a):
    with pytest.warns(RuntimeWarning, match="working precision"):
        assert simq(a, [1, 0, 0, 1], 4) == 0


@pytest.mark.parametrize("ulps, flagged", [(128, True), (129, False)])
def test_the_warning_starts_at_64_n_eps(ulps, flagged):
    assert is_flagged([1, 1, 1, 1 + ulps * 2.0**-52], 2) == flagged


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


def test_a_null_vector_warns_and_keeps_ibms_values():
    a = [3001, -3000, -1, -3000, 3001, -1, -1, -1, 2]  # each row sums to 0
    b, expected = [1.0, 0, 0], [1.0, 0, 0]
    assert triple_loop(a, expected, 3) == 0
    with pytest.warns(RuntimeWarning, match="working precision") as caught:
        assert simq(a, b, 3) == 0
    assert b == expected
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("b, x", [([0, 0], [0, 0]), ([0, 3], [1, 2])])
def test_zeros_in_b_do_not_make_a_null_vector(b, x):
    assert simq([2, -1, -1, 2], b, 2) == 0
    assert b == x


def resistor_chain(rng, n):
    """Return the matrix of n nodes in a row, with no path to ground."""
    a = [0] * (n * n)
    for i in range(n - 1):
        conductance = 10 ** rng.uniform(-3, 3)
        for j, k in (i, i + 1), (i + 1, i):
            a[j + j*n] += conductance
            a[j + k*n] -= conductance
    return a


@pytest.mark.parametrize("elsewhere, least", [(0, 940), (1, 870)])
def test_most_ungrounded_chains_are_flagged_and_no_others(elsewhere, least):
    rng = random.Random(6)
    flagged = 0
    for _ in range(1000):
        n = rng.randint(3, 8)
        a = resistor_chain(rng, n)
        currents = [1.0] + [elsewhere] * (n - 1)
        flagged += is_flagged(a, n, currents[:])
        a[0] += 1  # a path to ground
        assert not is_flagged(a, n, currents)
    assert flagged >= least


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
    (TypeError, "b is read-only.*copy", [1], (1,), 1),
    (TypeError, "a is not a flat sequence", None, [1], 1),
    (TypeError, "a is not a flat sequence", "1", [1], 1),
    (TypeError, "a is not a flat sequence", {1}, [1], 1),
    (TypeError, "a is indexed by label", {0: 1}, [1], 1),
    (TypeError, "b is indexed by label", [1], {0: 1}, 1),
    (TypeError, "flatten it by columns", [[1, 2], [3, 4]], [1, 2], 2),
    (TypeError, "flatten it by columns", [[1]], [1], 1),
    (TypeError, "b .*truncate", [2], array("i", [1]), 1),
    (TypeError, "b .*truncate", [2], bytearray([1]), 1),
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
    assert_refused(TypeError, "b is not a flat", [2], np.ones((1, 1)), 1)
    for dtype in int, np.uint8, bool, complex:
        cause = "not a real number" if dtype is complex else "b .*truncate"
        assert_refused(TypeError, cause, [2], np.ones(1, dtype), 1)
    assert_refused(TypeError, r"a\[0\]", np.ones(1, complex), [1], 1)
    assert_refused(OverflowError, "overflows", [1 / 65525],  # would be inf
                   np.ones(1, "f2"), 1)
    frozen = np.ones(1)
    frozen.flags.writeable = False
    assert_refused(TypeError, "b is read-only.*copy", [2], frozen, 1)
    assert_refused(TypeError, r"b\[0\]", [2], np.ma.masked_all(1), 1)


@pytest.mark.parametrize("a, b", [
    ([1e-300], [1e300]),
    ([1, 0, 0, 1e-30], array("f", [1, 1e30])),
    ([1e308, -1e308, 1e308, 1e308], [1, 1]),  # would give a finite 1e-308, 0
    ([1e-200, 0, 1e200, 1], [1, 0]),
    ([1 / (2**128 - 2**100)], array("f", [1])),  # rounds up to infinity
    ([1e308, -1e308, 0, 1e308, 1e308, 1, 0, 1, 0], [1, 1, 1]),  # not singular
])
def test_overflow_is_an_error(a, b):
    assert_refused(OverflowError, "overflows; scale", a, b, len(b))


def test_a_nan_beside_a_small_pivot_is_an_overflow_and_not_status_1():
    a = [.6, 0, 0, .6, 0, .6, 0, -.6, 1.7e308, 1.7e308, .1, 0, 0, 0, 0, 1]
    assert_refused(OverflowError, "overflows", a, [1] * 4, 4, tol=0.5)


@pytest.mark.parametrize("a, b", [([10**400], [1]), ([1], [10**400])])
def test_an_int_too_large_for_a_float_is_refused(a, b):
    assert_refused(OverflowError, "too large", a, b, 1)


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
    assert "2: scale 1 1/2 -1 | -1 0 1 1/3 | 3 0 -3/2 5 | 12" in text
    assert "u, v, w = 1, 2, 3" in text and "simq returns 1" in text
    assert "y*(i-1) + 4 y*(i) + y*(i+1) = 2 y(i-1/2) + 2 y(i) + 2 y(i+" in text
    assert "x = 0 y* = -0.166667 x = 1 y* = 0.833333" in text


def test_the_imported_solver_prints_nothing(capsys):
    assert simq([0, 1, 1, 0], [1, 2], 2) == 0
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("flags", [[], ["-u"]])
def test_a_closed_pipe_is_quiet(flags):
    command = [sys.executable, "-E", *flags, ROOT / "simq.py"]
    assert b"u, v, w = 1, 2, 3" in subprocess.check_output(command)
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize("size", [2, 3, 21])  # one for each demo
@pytest.mark.parametrize("fault", ["status", "values"])
def test_the_driver_fails_if_the_solver_is_broken(monkeypatch, size, fault):
    def faulty_simq(a, b, n, **keywords):
        status = simq(a, b, n, **keywords)
        if n != size:
            return status
        if fault == "status":
            return 1 - status
        b[0] += 1e-9
        return 0
    monkeypatch.setattr("simq.simq", faulty_simq)
    with pytest.raises(SystemExit, match="misses"):
        _main()
