"""Do as the messages say, by their words, and measure the table that results.

Nothing here is taken from the command but its output.
"""

import itertools
import re
from array import array
from collections import Counter

import pytest

from ..helpers import columns, interval_errors, rms

# Each curve stays within -1..1, and is scaled to fill the type.
STEEP = [
    ("1/x", 1, 257), ("(0.05/x)^2", 0.05, 2), ("-ln(x)/7", 0.001, 1),
    ("log2(x)/12", 1, 4096), ("tan(x)/93", 0, 1.56),
    ("gamma(x)/100", 0.01, 4), ("0.9e-3/x+0.5e-4/(1-x)", 0.001, 0.999),
    ("tan(x)/49", -1.55, 1.55), ("atanh(x)/4", 0.999, -0.999),
    ("atan(200*x)/2", -1, 1)]
MILD = [
    ("sin(x)", 0, 6.25), ("exp(-x)", 0, 8), ("tanh(x)", -4, 4),
    ("1/(1+25*x^2)", -1, 1), ("log2(1+x)", 0, 1), ("x^2.2", 0, 1),
    ("x*(1+erf(x/sqrt(2)))/16", -8, 8), ("sqrt(x)", 0, 1),
    ("x^(1/2.2)", 0, 1), ("acos(x)/3.2", -1, 1), ("sqrt(1-x^2)", -1, 1)]
KINKED = [
    ("abs(x-0.3)", 0, 1), ("max(x, 0)", -1, 0.9), ("min(3*x^2, 1)", 0, 1),
    ("abs(sin(x))", 0, 5), ("abs(x)^0.3", -1, 1),
    ("12.92*x if x < 0.0031308 else 1.055*x^(1/2.4)-0.055", 0, 1)]
UNDEFINED_AT_AN_END = [
    ("ln(x)/4", 0, 1), ("0.04/x", 0, 1), ("sin(x)/x", 0, 10),
    ("-x*ln(x)", 0, 1), ("ln(x/(1023-x))/4", 0, 1024),
    ("(1/(1/298.15+ln(x/(4096-x))/3435)-273.15)/150", 0, 4096)]
CURVES = STEEP + MILD + KINKED + UNDEFINED_AT_AN_END

TO_FILL = {"double": "{}", "float": "{}", "int8": "127*({})",
           "uint8": "127*({})+127", "int16": "32767*({})",
           "int32": "2e9*({})"}

PROMISE = (r"(?:Add|out with) (.*?) for an rms error of (?:about )?(\S+) "
           r"and a largest of (?:about )?(\S*\d)")
A_FAULT = "against the plain table's"
ON_ACCURACY = f"{A_FAULT}|can be .* less"


class Job:
    """A user's command line, as the user changes it."""

    def __init__(self, run_main, formula, options):
        self.run_main, self.formula, self.options = run_main, formula, options

    def words(self):
        return f"'{self.formula}' {self.options}"

    def warnings(self):
        return self.run_main(self.words())[1]

    def tables(self):
        """Return the nodes, the plain table in the same type, and y*."""
        xs, fs, ys = columns(self.run_main, self.words())
        name = re.findall(r"--type (\w+)", self.options)[-1]
        plain = list(map(round, fs)) if "int" in name else array(name[0], fs)
        return xs, plain, ys

    def with_options(self, advice):
        """Return the job with more options, and without any that must go."""
        words = f"{self.options} {advice} "
        for option in re.findall(r"\(and no (.*?)\)", advice):
            words = words.replace(f"(and no {option})", "")
            words = words.replace(f"{option} ", "")
        return Job(self.run_main, self.formula, words)


def clamp_if_told_to(job, capsys):
    try:
        job.warnings()
    except SystemExit:
        clamp = re.search("write (.*) for x,", capsys.readouterr().err)[1]
        job.formula = re.sub(r"\bx\b", clamp, job.formula)


def steep_part(squares):
    """Return the fewest intervals, up to 4, with 90% of the plain error."""
    worst_first = sorted(range(len(squares)), key=lambda i: -squares[i])
    for count in range(1, min(4, len(squares) // 2) + 1):
        if sum(squares[i] for i in worst_first[:count]) > 0.9 * sum(squares):
            return worst_first[:count]
    return []


def assert_is_good(job, slack):
    """Check the table on all three measures, and at its ends."""
    xs, plain, ys = job.tables()
    squares, largest = interval_errors(job.formula, xs, ys)
    plain_squares, plain_largest = interval_errors(job.formula, xs, plain)
    rounding = 0.5 if isinstance(plain[0], int) else 1e-7 * max(map(abs, ys))

    assert rms(squares) < rms(plain_squares) * slack
    allowed = max(1.05 * max(plain_largest), max(plain_largest) + rounding)
    assert max(largest) <= allowed * slack
    rest = set(range(len(squares))) - set(steep_part(plain_squares))
    assert rms(squares, rest) <= slack * max(3 * rms(plain_squares, rest),
                                             rounding)

    # Where the plain table clearly rises or falls to an end, y* does too.
    for end, neighbour in (0, 1), (-1, -2):
        assert abs(ys[end] - plain[end]) <= allowed * slack + rounding
        step = plain[end] - plain[neighbour]
        if abs(step) > allowed:
            assert (ys[end] - ys[neighbour]) / step > 0.25
    return rms(squares), max(largest)


def follow(job, capsys):
    """Do as the warning says, once; return the kinds of advice that it had."""
    clamp_if_told_to(job, capsys)
    said = job.warnings()
    # The command's figures for csv are estimates, from fewer calls of f.
    slack = 1.1 if "csv" in job.options else 1.02
    if not re.search(ON_ACCURACY, said):
        assert_is_good(job, slack)
        return ["nothing"]

    kinds = []
    for options, *figures in re.findall(PROMISE, said):
        rerun = job.with_options(options)
        assert A_FAULT not in rerun.warnings()
        if "-n" not in options and "--panels" not in options:
            assert not re.search(ON_ACCURACY, rerun.warnings())
        assert assert_is_good(rerun, slack) == pytest.approx(
            list(map(float, figures)), slack - 1)
        kinds += re.findall("--panels|--pin", options) or ["range"]
    if way_out := re.search("rounding to .*, so (.*)", said):
        before = interval_errors(job.formula, *job.tables()[::2])[0]
        scale, = re.findall(r"up by (\d+)", way_out[1]) or [1]
        job.formula = f"{scale}*({job.formula})"
        job.options += "".join(re.findall(r" --type \w+", way_out[1]))
        assert A_FAULT not in job.warnings()
        assert assert_is_good(job, slack)[0] / int(scale) < rms(before)
        kinds.append("scale")
    if "use the plain table" in said:
        kinds.append("plain")
    assert kinds
    return kinds


def job_for(run_main, curve, x0, x1, name, options):
    return Job(run_main, TO_FILL[name].format(curve),
               f"--x0 {x0} --x1 {x1} --type {name} {options}")


@pytest.mark.parametrize("options", ["-n 17", "-n 24 --format csv"])
@pytest.mark.parametrize("name", TO_FILL)
@pytest.mark.parametrize("curve, x0, x1", CURVES)
def test_one_rerun_gives_a_good_table(run_main, capsys, curve, x0, x1, name,
                                      options):
    job = job_for(run_main, curve, x0, x1, name, options)
    kinds = follow(job, capsys)
    # Only beside a kink is the plain table so good that nothing else passes.
    assert "plain" not in kinds or (curve, x0, x1) in KINKED


def test_the_advice_holds_within_the_users_own_limits(run_main, capsys):
    limits = itertools.cycle(["--keep-shape", "--panels 8", "--pin {x0}",
                              "--keep-shape --pin {x0} --pin {x1}",
                              "--panels 64 --keep-shape"])
    seen = Counter()
    for (curve, x0, x1), name in itertools.product(STEEP + MILD,
                                                   ["int8", "int16"]):
        options = "-n 17 " + next(limits).format(x0=x0, x1=x1)
        seen.update(follow(job_for(run_main, curve, x0, x1, name, options),
                           capsys))
    assert {"nothing", "--panels", "--pin", "range", "scale"} <= set(seen)
