"""Do as the messages say, by their words, and measure the table that results.

Nothing here is taken from the command but its output.
"""

import random
import re
from array import array
from collections import Counter
from functools import cached_property

import pytest

from ..helpers import (INNER, LARGEST, LOSS, RMS, columns, is_on_holding,
                       notes_in, options_in, three_figures)

# Each curve stays within -1..1, and is scaled to fill the type.
SMOOTH = [
    ("sin(x)", 0, 6.25), ("exp(-x)", 0, 8), ("tanh(x)", -4, 4),
    ("1/(1+25*x^2)", -1, 1), ("log2(1+x)", 0, 1), ("x^2.2", 0, 1),
    ("x*(1+erf(x/sqrt(2)))/16", -8, 8)]
STEEP = [
    ("1/x", 1, 257), ("(0.05/x)^2", 0.05, 2), ("-ln(x)/7", 0.001, 1),
    ("log2(x)/12", 1, 4096), ("tan(x)/93", 0, 1.56),
    ("gamma(x)/100", 0.01, 4), ("0.9e-3/x+0.5e-4/(1-x)", 0.001, 0.999),
    ("tan(x)/49", -1.55, 1.55), ("atanh(x)/4", -0.999, 0.999),
    ("sqrt(x)", 0, 1), ("x^(1/2.2)", 0, 1), ("acos(x)/3.2", -1, 1),
    ("sqrt(1-x^2)", -1, 1),
    ("(1/(1/298.15+ln(x/(4096-x))/3435)-273.15)/800", 1, 4095)]
KINKED = [
    ("abs(x-0.3)", 0, 1), ("max(x, 0)", -1, 0.9), ("min(3*x^2, 1)", 0, 1),
    ("abs(sin(x))", 0, 5), ("abs(x)^0.3", -1, 1),
    ("max(-0.7, min(0.7, x))", -1, 1),
    ("12.92*x if x < 0.0031308 else 1.055*x^(1/2.4)-0.055", 0, 1)]
STEPPED = [
    ("x>0.3", 0, 1), ("x^2/2+(x>0.57)/2", 0, 1), ("floor(3.3*x)/3", 0, 1),
    ("atan(200*x)/2", -1, 1), ("x<0.03", 0, 1)]
PEAKED = [
    ("exp(-200*(x-0.5)^2)", -1, 3), ("exp(-x^2/0.8)", 0, 16),
    ("1/(1+400*(x-0.41)^2)", 0, 1), ("x*exp(1-x)", 0, 30)]
CURVES = SMOOTH + STEEP + KINKED + STEPPED + PEAKED

TO_FILL = {"double": "{}", "float": "{}", "int8": "127*({})",
           "uint8": "127*({})+127", "int16": "32767*({})",
           "int32": "2e9*({})"}

NUMBER = r"(?:about )?(-?[\d.]*\d(?:e[-+]\d+)?)"
FIGURE = f"the ({INNER}|{RMS}|{LARGEST})"


class Job:
    """A user's command line, and what comes of it."""

    def __init__(self, run_main, formula, options):
        self.run_main, self.formula, self.options = run_main, formula, options
        words = f"'{formula}' {options}"
        out, err = run_main(words)
        notes = notes_in(out, err)
        self.holding = "".join(filter(is_on_holding, notes))
        self.notes = [note for note in notes if not is_on_holding(note)]
        self.warning = "".join(re.findall(f"warning: ({LOSS}.*)", err))

        self.xs, self.fs, self.ys = columns(run_main, words)
        name = re.findall(r"--type (\w+)", options)[-1]
        if "int" in name:
            self.plain_ys, self.rounding = list(map(round, self.fs)), 0.5
        else:
            self.plain_ys = array(name[0], self.fs)
            self.rounding = 1e-7 if name == "float" else 1e-14
        # The figures for csv are estimates, from fewer calls of f.
        self.slack = 0.1 if "csv" in options else 0.02

    @cached_property
    def ours(self):
        return three_figures(self.formula, self.xs, self.ys)

    @cached_property
    def plain(self):
        return three_figures(self.formula, self.xs, self.plain_ys)

    def rerun(self, options, scale=1):
        return Job(self.run_main, f"{scale}*({self.formula})",
                   f"{self.options} {options}")

    def is_told_of_a_loss(self):
        is_held = "is held" in self.holding
        return bool(self.warning) or is_held and "no gain" in self.holding

    def assert_is_true(self, printed, measured):
        assert float(printed) == pytest.approx(measured, self.slack, 1e-14)


def random_job(run_main, rng):
    curve, *ends = rng.choice(CURVES)
    x0, x1 = rng.sample(ends, 2)  # so dx is negative in half of the jobs
    name = rng.choice(list(TO_FILL))
    formula = TO_FILL[name].format(f"{rng.choice('+-')}({curve})")
    limits = rng.choice([
        "", "", "", "--keep-shape", f"--pin {x0}", "--panels 8",
        f"--keep-shape --pin {x0} --pin {x1}", "--panels 3 --keep-shape"])
    return Job(run_main, formula,
               f"--x0 {x0} --x1 {x1} -n {rng.choice([3, 5, 9, 17, 24, 33])} "
               f"--type {name} {limits} {rng.choice(['', '--article'])} "
               f"--format {rng.choice(['report', 'csv'])}")


def check_verdict(job):
    """Check that a clear win gets no warning, and that a clear loss does."""
    ours, plain, slack = job.ours, job.plain, 1 + job.slack
    if all(ours[name] * slack < plain[name] for name in ours):
        assert not job.warning
    for name, times in (RMS, 1), (LARGEST, 1.05), (INNER, 3):
        if name in ours and not job.warning:
            assert ours[name] <= slack * times * plain[name] + job.rounding


def check_losses(job, text):
    for name, ours, plain in re.findall(
            f"{FIGURE} is {NUMBER}, [^;]*? plain table's {NUMBER}", text):
        job.assert_is_true(ours, job.ours[name])
        job.assert_is_true(plain, job.plain[name])


def check_price(job, text, after):
    """Check each figure that the text gives, before and after its change."""
    taken, _, rest = text.partition("hardly change")
    changes = re.findall(f"{FIGURE} from {NUMBER} to {NUMBER}", taken)
    alike = re.findall(FIGURE, rest.partition(".")[0])
    lost = re.findall(f"{FIGURE} is", job.warning)
    assert {name for name, _, _ in changes} | {*alike} == {RMS, LARGEST, *lost}
    for name, old, new in changes:
        assert old != new
        job.assert_is_true(old, job.ours[name])
        job.assert_is_true(new, after[name])
    for name in alike:
        job.assert_is_true(job.ours[name], after[name])


def follow_warning(job):
    check_losses(job, job.warning)
    if "The plain table," in job.warning:
        assert list(job.ys) != list(job.plain_ys)
        check_price(job, job.warning, job.plain)
        return "plain table"

    if "have the same entries" in job.warning:
        assert list(job.ys) == list(job.plain_ys)
        return "same entries"

    if "The cause is rounding" in job.warning:
        scale = int("".join(re.findall(r"up by (\d+)", job.warning)) or 1)
        rerun = job.rerun("".join(re.findall(r"--type \w+", job.warning)),
                          scale)
        assert rerun.ours[RMS] / scale < job.ours[RMS]
        kind = "rounding"
        if "--type" not in job.warning:
            check_price(job, job.warning, {
                name: figure / scale for name, figure in rerun.ours.items()})
            kind = "scale"
    else:
        rerun = job.rerun(options_in(job.warning))
        check_price(job, job.warning, rerun.ours)
        kind = "cure by pin" if "--pin" in job.warning else "cure by panels"
    assert not rerun.is_told_of_a_loss()
    check_verdict(rerun)
    return kind


def follow_note(job, note):
    rerun = job.rerun(options_in(note))
    check_price(job, note, rerun.ours)
    check_losses(rerun, note)
    check_verdict(rerun)
    assert rerun.is_told_of_a_loss() == ("leaves no gain" in note)
    share = (rerun.ours[RMS] / job.plain[RMS])**2
    holding_took_the_gain = re.search("is held.*Holding leaves", job.holding)
    if plain := re.findall(f"little gain: .*? is {NUMBER}", note):
        job.assert_is_true(*plain, job.plain[RMS])
        assert share > 0.9 - job.slack and not holding_took_the_gain
    elif f"the {RMS} is" not in note and not holding_took_the_gain:
        assert share < 0.9 + job.slack

    if "--keep-shape" in note:
        assert not any("--keep-shape" in later for later in rerun.notes)
        assert min(job.plain_ys) <= min(rerun.ys)
        assert max(rerun.ys) <= max(job.plain_ys)
        kind = "note on shape"
    elif ends := re.findall(f"is {NUMBER} at x = {NUMBER}, where f is "
                            f"{NUMBER}", note):
        for y, x, fx in ends:
            i = 0 if float(x) == job.xs[0] else -1
            assert [float(x), float(y), float(fx)] == pytest.approx(
                [job.xs[i], job.ys[i], job.fs[i]], 1e-9)
            assert rerun.ys[i] == job.plain_ys[i]
        kind = "note on an end"
    else:
        saving, = re.findall(f"{NUMBER}% less", note)
        assert 1 - int(saving) / 100 == pytest.approx(
            (rerun.ours[RMS] / job.ours[RMS])**2, abs=job.slack)
        kind = "note on panels"
    return f"{kind}, with no gain" if rerun.is_told_of_a_loss() else kind


def follow_holding(job):
    """Add --article, or leave it out."""
    if "--article" in job.options:
        options = job.options.replace("--article", "")
        rerun = held = Job(job.run_main, job.formula, options)
        kind = "note on leaving out --article"
    else:
        rerun, held = job.rerun("--article"), job
        kind = "note on --article"
    assert "is held" in held.holding and rerun.holding
    check_price(job, job.holding, rerun.ours)

    share = (held.ours[RMS] / job.plain[RMS])**2
    if plain := re.findall(f"Holding leaves .*? is {NUMBER}", job.holding):
        job.assert_is_true(*plain, job.plain[RMS])
        assert share > (1 if "no gain" in job.holding else 0.9) - job.slack
    else:
        assert share < 0.9 + job.slack
    return kind


def follow(job):
    """Do as each message says, once; return the kinds of message."""
    check_verdict(job)
    kinds = [follow_holding(job)] if job.holding else []
    if job.warning:
        assert not job.notes
        kinds.append(follow_warning(job))
    kinds += [follow_note(job, note) for note in job.notes]
    return kinds or ["nothing"]


def test_each_message_is_true_and_its_rerun_brings_no_surprise(run_main):
    rng = random.Random(1)
    seen = Counter()
    for _ in range(200):
        seen.update(follow(random_job(run_main, rng)))
    assert set(seen) >= {
        "nothing", "cure by pin", "cure by panels", "rounding", "plain table",
        "note on shape", "note on an end", "note on panels",
        "note on an end, with no gain", "note on --article",
        "note on leaving out --article"}


def test_each_scale_that_is_advised_ends_the_loss_at_its_price(run_main):
    rng = random.Random(2)
    seen = Counter()
    for curve, *ends in SMOOTH * 5:
        x0, x1 = rng.sample(ends, 2)
        size = rng.choice([-1, 1]) * rng.randint(10, 60)
        seen.update(follow(Job(
            run_main, f"{size}*({curve})",
            f"--x0 {x0} --x1 {x1} -n {rng.choice([33, 65])} --format csv "
            f"--type {rng.choice(['int8', 'int16'])} "
            + rng.choice(["", "--keep-shape", f"--pin {x0}"]))))
    assert seen["scale"] >= 5


@pytest.mark.parametrize("options", ["-n 17", "-n 24 --format csv"])
@pytest.mark.parametrize("curve, x0, x1", CURVES)
def test_no_curve_is_sent_to_the_plain_table_for_no_reason(run_main, curve, x0,
                                                           x1, options):
    job = Job(run_main, curve, f"--x0 {x0} --x1 {x1} --type double {options}")
    if "plain table" in follow(job):
        assert any(job.ours[name] > job.plain[name] for name in (RMS, LARGEST))


@pytest.mark.parametrize("options", ["-n 17", "-n 24 --format csv"])
@pytest.mark.parametrize("curve, x0, x1", [
    ("ln(x)/4", 0, 1), ("0.04/x", 0, 1), ("ln(x/(1023-x))/4", 0, 1024),
    ("(1/(1/298.15+ln(x/(4096-x))/3435)-273.15)/150", 0, 4096)])
def test_the_clamp_for_an_end_at_which_f_fails_leads_to_a_good_table(
        run_main, capsys, curve, x0, x1, options):
    options += f" --x0 {x0} --x1 {x1} --type double"
    with pytest.raises(SystemExit):
        run_main(f"'{curve}' {options}")
    clamp = re.search("or write (.*) for x,", capsys.readouterr().err)[1]
    job = Job(run_main, re.sub(r"\bx\b", clamp, curve), options)
    assert "plain table" not in follow(job)
