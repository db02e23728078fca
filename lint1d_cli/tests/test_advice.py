"""Tests of the warnings."""

import re
import shlex

import pytest

from .helpers import FORMATS, columns, run


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, note", [
    ("sin --x0 0 --x1 pi -n 17", r"range.* to 1\.0032\d*, against 0 to 1\."),
    ("sin --x0 0 --x1 -pi -n 17", r"range.*: -1\.0032\d* to .*against -1 to"),
    ("x**-12 --x0 0.5 --dx 0.5 -n 5 --panels 64", r"range.*: -242\.2"),
    ("x+4*atan(50*x) --x0 -4 --x1 4 -n 9 --panels 64", "not monotonic"),
    ("x+4*atan(50*x) --x0 4 --x1 -4 -n 9 --panels 64", "not monotonic")])
def test_a_table_of_another_shape_than_f_gets_a_note(run_main, words, note,
                                                     form):
    out, err = run_main(f"{words} --format {form}")
    assert re.search(note, out if form == "report" else err)
    assert not re.search(note, err if form == "report" else out)
    assert len(out.splitlines()) > 5
    assert re.search(note + ".*--keep-shape", out + err)


@pytest.mark.parametrize("words, how_far", [
    ("x^2 --x0 0 --dx 1e-3", "1.67e-07 below"), ("-4800*x^2", "800 above"),
    ("x*abs(x) -n 3 --x0 -1", None),
    ("sin --x0 0 --x1 2*pi -n 33", "0.00322 below and 0.00322 above")])
def test_the_range_warning_says_by_how_much(run_main, words, how_far):
    found = re.findall("range of f's samples by (.*):", run_main(words)[0])
    assert found == ([how_far] if how_far else [])


@pytest.mark.parametrize("form", FORMATS)
def test_a_table_far_from_least_squares_gets_a_warning(run_main, form):
    words = f"1/x --x0 0.05 --dx 1 -n 5 --format {form}"
    out, err = run_main(words)
    assert "12.698" in out
    about = "" if form == "report" else "about "
    saving, factor = re.search(
        rf"--panels 8 would .* by {about}(\d+)%, a factor of {about}(.*)",
        err).groups()
    assert (int(saving), float(factor)) == pytest.approx(
        (69, 3.25), rel=0.1 if about else 0)
    assert "--panels" not in run_main(words + " --panels 8")[1]


@pytest.mark.parametrize("words, advice", [
    ("1/x --x0 0.05 --dx 1 -n 5 --panels 2", "--panels 16"),
    ("x^3 --x0 -1 --x1 1 -n 2", "--panels 8"),  # odd, so without a bias
    ("sqrt --x0 0 --dx 1/16 -n 17", "--panels 8"),
    ("exp --x0 0 --dx 6 -n 3", "--panels 8"),
    ("exp --x0 0 --dx 2 -n 3", None), ("sin --x0 0 --dx pi/16 -n 33", None),
    ("sqrt --x0 0 --dx 1 -n 2 --panels 1000", None)])
def test_panels_are_suggested_only_where_they_help(run_main, words, advice):
    found = re.findall(r"--panels \d+|cannot tell", run_main(words)[1])
    assert found == ([advice] if advice else [])


def test_a_spike_that_only_the_fit_meets_gets_a_warning(run_main):
    assert "no better" in run_main("x==1/8 --x0 0 -n 2 --panels 4")[1]


def test_many_panels_do_not_pass_an_error_off_as_rounding(run_main):
    assert "Gain" in run_main("sin --x0 1.7e9 --dx 0.02 -n 5 --panels 4096")[0]


def test_a_trial_with_no_error_at_all_is_still_advised(run_main):
    # The spikes cancel in Simpson's rule with 32 panels, but not with 4.
    spikes = "2*(x==1/8)+2*(x==7/8)-(x==1/64)-(x==63/64)"
    assert "by 100%" in run_main(f"{spikes} --x0 0 -n 2 --panels 4")[1]


def test_a_failure_under_more_panels_is_only_a_warning(run_main):
    out, err = run_main("sin(x)/x --x0 -1/16 --dx 1 -n 3")
    assert "Gain" in out and re.search("cannot tell.*at x = 0.0", err)


@pytest.mark.parametrize("form", FORMATS)
def test_a_table_that_is_no_better_gets_a_warning(command, form):
    words = f"mine:step --x0 0 --dx 0.125 -n 9 --format {form}"
    result = run(command, words)
    assert result.returncode == 0 and "imported" not in result.stdout
    assert re.search("no better.*\n.*--panels 8", result.stderr)
    again = run(command, words + " --panels 64").stderr
    assert "no better" not in again and "--panels" not in again


@pytest.mark.parametrize("words", [
    "sin --x0 -1 --x1 1", "sin --x0 1 --x1 -1", "sin --x0 0 --x1 7"])
def test_a_table_that_turns_only_where_f_does_gets_no_note(run_main, words):
    assert "monotonic" not in "".join(run_main(words))


@pytest.mark.parametrize("words", [
    "0.3*x-7", "0.3*x-7 --x0 23.3 --dx 1e-3", "0.3*x-7 --x0 -1e9", "0*x",
    "0*x+0.7",
    "0.3*x-7 --x0 23.3 --dx -0.001 -n 3",
    "0.3*x-7 -n 4 --panels 4095", "max(x,0)/3+0.7 --panels 3",
    "sin(x)^2+cos(x)^2"])
def test_rounding_alone_gets_no_warning(run_main, words):
    out, err = run_main(words)
    assert out.endswith("exact but for rounding.\n") and err == ""
    assert run_main(words + " --format csv")[1] == ""


@pytest.mark.parametrize("text, value, reading", [
    ("x*5% + 1", 0.5, r"5% was read as a remainder.* 5/100"),
    ("x*2.5%\u22121", -0.75, r"2\.5% was read as a remainder"),
    ("max(x,0,5)", 5, "0,5 was read as separate arguments, 0 and 5"),
    ("min(1, 2)*max(x,1,2.5,3)", 3, "arguments, 1 and 2.5 and 3"),
    ("x*5 % + 1", 0.5, None), ("x*5%2", 0.5, None), ("x%-1", -0.5, None),
    ("max(x,0, 5)", 5, None), ("max(x,0 ,5)", 5, None)])
@pytest.mark.parametrize("form", FORMATS)
def test_a_likely_misreading_runs_with_a_warning(run_main, form, text, value,
                                                 reading):
    words = f"{shlex.quote(text)} --x0 0.5 --dx 0.01 -n 2"
    assert columns(run_main, words)[1][0] == value
    err = run_main(f"{words} --format {form}")[1]
    assert re.search(reading, err) if reading else "was read" not in err


@pytest.mark.parametrize("option", ["--x0", "--dx", "--x1", "--pin"])
def test_a_percentage_in_a_number_gets_the_warning_too(run_main, option):
    assert "5% was read" in run_main(f"{option} 5%+3")[1]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, advice", [
    ("--pin 0 1", "formula 1 has no x.*--pin 0 --pin 1"),
    ("exp(1)", r"exp\(1\) has no x, so the table is constant.$"),
    ("'max(1, 2) # x'", "has no x"),
    ("exp", None), ("0*x", None), ("math.exp", None)])
def test_a_formula_without_x_gets_a_warning(run_main, form, words, advice):
    out, err = run_main(f"{words} --format {form}")
    assert len(out.splitlines()) > 21
    assert re.search(advice, err) if advice else "no x" not in err


# The largest error

@pytest.mark.parametrize("form", FORMATS)
def test_a_largest_error_above_the_plain_tables_gets_a_warning(run_main, form):
    # The chord of sqrt over 0..1/4 errs by 1/8, at x = 1/16.
    words = f"sqrt --x0 0 --x1 1 -n 5 --format {form}"
    assert re.search("largest error is (about )?0.138, .* 0.125: .*"
                     "fewer panels, or --pin at the steep end",
                     run_main(words + " --panels 8")[1])
    for cure in "--panels 1", "--panels 8 --pin 0":
        assert "largest" not in run_main(f"{words} {cure}")[1]


@pytest.mark.parametrize("panels, warns", [(3, False), (4, True)])
def test_the_largest_error_may_be_5_percent_above(run_main, panels, warns):
    out, err = run_main(f"sqrt --x0 0 --x1 1 -n 5 --panels {panels}")
    plain, ours = re.findall(r"^(?:plain|y\*)  .* (\S+)$", out, re.MULTILINE)
    assert float(ours) > float(plain)
    assert (float(ours) > 1.05 * float(plain)) == warns == ("largest" in err)


def test_fewer_panels_than_one_are_not_advised(run_main):
    assert "try --pin" in run_main("x>0.49 --x0 0 -n 2 --pin 0")[1]


@pytest.mark.parametrize("entry_type", ["double", "float", "int16"])
@pytest.mark.parametrize("size", ["-n 9", "-n 17 --panels 64", "-n 257"])
@pytest.mark.parametrize("words", [
    "1000*sin(x) --x0 0 --x1 2*pi", "1000*exp(-x) --x0 0 --x1 5",
    "1000*tanh(x) --x0 -4 --x1 4"])
def test_a_smooth_f_gets_no_warning_of_its_largest_error(run_main, words, size,
                                                         entry_type):
    out, err = run_main(f"{words} {size} --type {entry_type} --format c")
    assert out.endswith("};\n") and "largest" not in err


# The type of entry

@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words, warning", [
    ("32768*sin(x) --x0 0 --x1 pi/2 --type int16", "int16.* go 1 above"),
    ("x --type uint8", "uint8, 0 to 255: they go 10 below\\."),
    ("20*x --type int8", "int8.* 72 below and 73 above"),
    ("255.4*x --x0 0 --x1 1 --type uint8", None),
    ("255*sin(x) --x0 0 --x1 pi+1e-9 --type uint8", None)])
def test_samples_that_do_not_fit_get_a_warning(run_main, form, words, warning):
    out, err = run_main(f"{words} --format {form}")
    assert len(out.splitlines()) > 21
    assert re.search(warning, err) if warning else "not fit" not in err


@pytest.mark.parametrize("words, warns", [
    ("sin --type int16", True), ("sin --x0 0 --dx pi/2 --type int16", True),
    ("1000+sin(x) --type int16", True), ("1e-50*sin(x) --type float", True),
    ("100*sin(x) --type int8", False), ("sin --type float", False),
    ("x -n 3 --type int8", False), ("30000+sin(x) --type int16", False),
    ("1000*sin(x) --x0 0 --dx pi -n 3 --type int16", False)])
def test_an_f_too_small_for_its_type_is_told_to_scale(run_main, words, warns):
    out, err = run_main(words)
    assert "mean square" in out and ("scale f up" in err) == warns


@pytest.mark.parametrize("formula", ["x^2+0.1", "-x^2-0.1"])
def test_the_notes_on_shape_are_of_the_entries_as_stored(run_main, formula):
    # y* is 1/6 from f, so both round to the same whole number.
    assert "leaves the range" in run_main(formula)[0]
    out, err = run_main(f"{formula} --type int8")
    assert "leaves the range" not in out and "no better" in err


def test_panels_are_not_advised_if_rounding_would_undo_them(run_main):
    words = "sqrt --x0 0 --x1 1 -n 5"
    assert "--panels 8" in run_main(words)[1]
    assert "--panels" not in run_main(f"{words} --type int8")[1]
