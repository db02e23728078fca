"""Tests of what the warning and the notes offer, and of their figures."""

import re

import pytest

from ...judging.judge import losses
from ..helpers import (FORMATS, INNER, LARGEST, LOSS, RMS, columns,
                       is_on_holding, notes_in, options_in, rms_error,
                       three_figures, warnings_for)

RECIPROCAL = "65535/x --x0 1 --dx 16 -n 17 --article"
GAMMA = ("65535*(x/256)^(1/2.2) --x0 0 --x1 256 -n 33 --type uint16 "
         "--keep-shape")


def cure_for(run_main, words):
    return options_in(warnings_for(run_main, words))


def note_on(run_main, words, subject):
    """Return the one note that has these words, but not that on holding."""
    notes = [note for note in notes_in(*run_main(words))
             if subject in note and not is_on_holding(note)]
    assert len(notes) <= 1
    return "".join(notes)


# Pins

@pytest.mark.parametrize("form", FORMATS)
def test_a_cure_gives_each_figure_before_and_after(run_main, form):
    words = "1/x --x0 0.05 --dx 1 -n 5 --article"
    line, = warnings_for(run_main, f"{words} --format {form}").splitlines()
    assert options_in(line) == "--pin 1.05"
    before, after = (three_figures("1/x", *columns(run_main, command)[::2])
                     for command in (words, f"{words} --pin 1.05"))
    for name in INNER, RMS, LARGEST:
        found = re.search(rf"the {name} from (?:about )?(\S+) to (\S*\d)",
                          line).groups()
        assert list(map(float, found)) == pytest.approx(
            [before[name], after[name]], 0.01)


def test_one_pin_at_a_steep_end_keeps_the_gain_that_two_lose(run_main):
    one, two = f"{RECIPROCAL} --pin 17", f"{RECIPROCAL} --pin 1 --pin 17"
    assert columns(run_main, one)[2][1:] == pytest.approx(
        columns(run_main, two)[2][1:])
    assert "factor of 4.87 " in run_main(one)[0]
    assert "factor of 1.00 " in run_main(two)[0]
    assert run_main(one)[1] == run_main(two)[1] == ""


@pytest.mark.parametrize("words, pins", [
    (RECIPROCAL, [1]), ("1/x --x0 20.01 --dx -1", [19]),
    ("tan --x0 0 --x1 pi/2-1e-12 -n 17", [15]),  # the last sample is 1e12
    ("tan --x0 -1.55 --x1 1.55 -n 17", [1, 15]),  # neither passes alone
    ("1/(1/298.15+ln(x/(4096-x))/3435) --x0 1 --x1 4095 -n 17", [1, 15])])
def test_a_steep_end_is_pinned_at_the_next_node(run_main, words, pins):
    words += " --article"
    xs = columns(run_main, words)[0]
    cure = cure_for(run_main, words)
    assert list(map(float, cure.split("--pin")[1:])) == [xs[i] for i in pins]
    assert warnings_for(run_main, f"{words} {cure}") == ""


@pytest.mark.parametrize("size, both", [(0.001, False), (0.02, True)])
def test_a_second_pin_is_added_only_if_it_is_clearly_better(run_main, size,
                                                            both):
    formula = f"1/x+{size}/(1.01-x)"
    words = f"{formula} --x0 1/128 --dx 17/256 -n 16 --article"
    xs = columns(run_main, words)[0]
    one, two = f"--pin {xs[1]}", f"--pin {xs[1]} --pin {xs[-2]}"
    assert warnings_for(run_main, f"{words} {one}") == ""
    with_one, with_two = (
        three_figures(formula, xs, columns(run_main, f"{words} {pins}")[2])
        for pins in (one, two))
    assert (with_two[INNER]**2 < 0.9 * with_one[INNER]**2) == both
    assert cure_for(run_main, words) == (two if both else one)


def test_a_pin_is_tried_along_the_whole_of_a_long_flat_run(run_main):
    # Without the pin, the order makes all but the first entry the same.
    words = "1/x --x0 0.001 -n 4500 --keep-shape --format csv --article"
    assert len(set(columns(run_main, words)[2])) == 2
    cure = cure_for(run_main, words)
    assert cure.endswith("--pin 1.001")
    assert "warning" not in run_main(f"{words} {cure}")[1]


# Panels

@pytest.mark.parametrize("words, cure", [
    ("x>0.3 --x0 0 --x1 1 -n 9", "--panels 8"),
    ("exp(-200*(x-0.5)^2) --x0 -4 --dx 1 -n 9", "--panels 8"),
    ("x^3 --x0 -1 --x1 1 -n 2", "--panels 8"),  # odd, so without a bias
    ("sqrt --x0 0 --x1 1 -n 5 --panels 8", "--panels 1"),
    ("x^0.2 --x0 0 --x1 1 -n 9 --panels 64", "--panels 1 --pin 0.125")])
def test_other_panels_cure_what_pins_do_not(run_main, words, cure):
    words += " --article"
    assert cure_for(run_main, words) == cure
    assert warnings_for(run_main, f"{words} {cure}") == ""


@pytest.mark.parametrize("words, cause", [
    ("sin(x)/x --x0 -1/16 --dx 1 -n 3", "at x = 0.0"),
    ("3.4e38*(0<x<0.5) --x0 0 -n 2 --type float", "overflows"),
    ("sin(1e4*(x-1e9)) --x0 1e9 --dx 2e-4 -n 2 --panels 128", "collapses")])
def test_a_failure_under_more_panels_is_only_a_warning(run_main, words, cause):
    out, err = run_main(words)
    assert "Gain" in out and re.search(f"cannot tell.*{cause}", err)


@pytest.mark.parametrize("error", [TypeError, ValueError, ZeroDivisionError])
@pytest.mark.parametrize("where", [
    "judging.trials.losses", "building.limits.Limits.apply_in_blocks"])
def test_a_bug_in_a_trial_is_not_passed_off_as_advice(run_main, monkeypatch,
                                                      capsys, where, error):
    def faulty(*args):
        if where.endswith("blocks") or args[0].f_at_pins:
            raise error("a bug")
        return losses(*args)
    monkeypatch.setattr(f"lint1d_cli.{where}", faulty)
    with pytest.raises(SystemExit):
        run_main(RECIPROCAL)
    assert capsys.readouterr() == ("", "lint1d: error: a bug\n")


# The plain table

@pytest.mark.parametrize("words", [
    "1/x^4 --x0 1e-8 --article",  # rounding lost the digits that a pin needs
    "3.402e38*x^0.3 --x0 0 --x1 1 -n 5 --type float"])  # y* would overflow
def test_the_plain_table_is_the_last_resort(run_main, words):
    err = warnings_for(run_main, words)
    assert "The plain table, which" in err and "Add" not in err
    assert ("csv stored as float, would" in err) == ("float" in words)


def test_the_plain_table_is_not_offered_if_it_is_the_users_own(run_main):
    err = run_main("x^3 --x0 -1 --x1 1 -n 2 --pin -1 --pin 1")[1]
    assert err.endswith("ends that. The two tables have the same entries.\n")


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("words", [
    "2*x^2 --x0 8 -n 3", "-100*x^8-128 --x0 0 --x1 1 -n 2"])
def test_a_tie_that_do_not_fit_explains_gets_no_more_words(run_main, words,
                                                           form):
    out, err = run_main(f"{words} --type int8 --format {form}")
    line, = err.splitlines()
    assert "do not fit" in line and not notes_in(out, err)


# The notes

@pytest.mark.parametrize("form", FORMATS)
def test_more_panels_are_a_trade_with_its_price(run_main, form):
    # By QUADPACK, Eq. (8) gains 2.3970, and exact integrals 4.3117.
    words = f"1/(1+25*x^2) --x0 -1 --x1 1 -n 9 --format {form}"
    about = "" if form == "report" else "about "
    assert warnings_for(run_main, words) == ""
    assert re.search(f"{about}44% less .* --panels 8 would .* the largest "
                     rf"error from {about}0\.044\d to 0\.066\d\.$",
                     note_on(run_main, words, "--panels"))
    assert not note_on(run_main, f"{words} --panels 8", "% less")


@pytest.mark.parametrize("words, options", [
    ("exp --x0 0 --dx 3 -n 2", "--panels 8"),  # it saves under 15%
    ("sin --x0 0 --dx 12 -n 3 --panels 2", "--panels 16"),
    ("exp --x0 0 --dx 2 -n 3", ""), ("sin --x0 0 --dx pi/16 -n 33", ""),
    ("sqrt --x0 0 --x1 1 -n 5", ""),  # more would raise the largest error
    ("sqrt --x0 0 -n 2 --type int8", "")])  # rounding would undo them
def test_other_panels_get_a_note_only_if_they_pass_and_save_a_tenth(
        run_main, words, options):
    assert options_in(note_on(run_main, words, "% less")) == options


@pytest.mark.parametrize("words, subject, price", [
    ("1/x --x0 0.05 --dx 1 -n 5 --pin 1.05", "--keep-shape",
     r"would hardly change the rms error or the largest error\.$"),
    ("exp(-x) --x0 0 --x1 8 -n 9 --pin 8 --pin 1", "where f is",
     r"would take the rms error from \S+ to \S+ and the largest error from"),
    ("abs(sin(x)) --x0 0 --x1 5 -n 17", "--keep-shape",
     r"would take the rms error from \S+ to \S+, and hardly change the "
     r"largest error\.$")])
def test_figures_that_print_the_same_are_said_to_hardly_change(
        run_main, words, subject, price):
    assert re.search(price, note_on(run_main, words, subject))


def test_range_and_order_share_one_note(run_main):
    note = note_on(run_main, "'min(x^2, 2)' --x0 0 --x1 2 --article",
                   "--keep-shape")
    assert "leaves the range" in note and "not monotonic" in note


def test_the_note_on_shape_gives_the_cost_of_keeping_it(run_main):
    words = "1/(1+x^2) --x0 -4 --x1 4 -n 33"
    before, after = re.search(r"rms error from (\S+) to (\S+)",
                              note_on(run_main, words, "range")).groups()
    assert "factor of 5.25 " in run_main(words)[0]
    assert "factor of 2.46 " in run_main(f"{words} --keep-shape")[0]
    assert (float(after) / float(before))**2 == pytest.approx(5.25/2.46, 0.02)


def test_the_note_on_an_end_carries_the_cure_that_its_pin_needs(run_main):
    note = note_on(run_main, GAMMA, "y* is 2586 at x = 0, where f is 0.")
    assert options_in(note) == "--pin 0 --pin 8"
    assert re.search(LOSS, run_main(f"{GAMMA} --pin 0")[1])
    cured = f"{GAMMA} --pin 0 --pin 8"
    assert run_main(cured)[1] == "" and columns(run_main, cured)[2][0] == 0


@pytest.mark.parametrize("words, options", [
    # y* is 1/6 below x^2, which is over 1% of a span of 16, but not of 25.
    ("x^2+1 --x0 0 -n 5", "--pin 0 --pin 4"), ("x^2+1 --x0 0 -n 6", ""),
    ("x^2 --x0 0 -n 6", "--pin 0"),  # a zero does not wait for that
    ("-x^2-1000 --x0 4 --dx -1 -n 5", "--pin 4 --pin 0"),
    ("x^2 --x0 0 -n 5 --pin 0", "--pin 4"),
    ("x+0.4 --x0 0 -n 5 --type int8", ""),  # rounding explains it
    ("30*x^2 --x0 0 -n 5 --type int8 --pin 0", "")])  # and here, the type
def test_an_end_gets_a_note_if_it_is_far_from_f(run_main, words, options):
    assert options_in(note_on(run_main, words, "where f is")) == options


def test_a_note_says_if_its_limit_leaves_no_gain(run_main):
    note = note_on(run_main, "x^2 --x0 0 -n 2", "--pin 0 --pin 1")
    assert "no better than the plain" in note and "leaves no gain" in note
    assert "little gain" not in note


@pytest.mark.parametrize("form", FORMATS)
def test_a_note_says_if_its_option_takes_nearly_all_the_gain(run_main, form):
    formula = "4095*(x/256)^(1/2.2)"
    words = f"{formula} --x0 0 --dx 8 -n 33 --type uint16 --format {form}"
    note = note_on(run_main, words, "where f is")
    plain, = re.findall(r"little gain: the plain .* (\S+)\.$", note)
    xs, fs, ys = columns(run_main, f"{words} {options_in(note)}")
    for table in ys, list(map(round, fs)):
        assert rms_error(formula, xs, table) == pytest.approx(float(plain),
                                                              0.01)


# Finer entries

@pytest.mark.parametrize("formula, name, advice", [
    ("100*x^2", "int8", "scale f up by 256 and use --type int16"),
    ("255*log2(1+x)", "uint8", "scale f up by 256 and use --type uint16"),
    ("100+0.9*x^2", "int8", "scale f up by 65536 and use --type int32"),
    ("100*x^2", "int16", "scale f up by 256"),
    ("-200*x^2", "int16", "scale f up by 128"),
    ("-200*x^2-20000", "int16", "scale f up by 256 and use --type int32"),
    ("2e9+100*x^2", "uint32", "use --type double"),
    ("1e9+6400*x^2", "float", "use --type double")])
def test_finer_entries_bring_back_the_gain_that_rounding_took(
        run_main, formula, name, advice):
    options = f"--x0 0 --x1 1 -n 11 --type {name}"
    err = run_main(f"{formula} {options}")[1]
    assert f"The cause is rounding to {name}, so {advice}." in err

    scale, = re.findall(r"by (\d+)", advice) or [1]
    formula = f"{scale}*({formula})"
    options += "".join(re.findall(r" --type \w+", advice))
    assert warnings_for(run_main, f"{formula} {options}") == ""
    xs, fs, ys = columns(run_main, f"{formula} {options}")
    assert rms_error(formula, xs, ys) < rms_error(formula, xs, fs) / 2


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("grid", ["--x0 0 --x1 pi/2", "--x0 pi/2 --x1 0"])
@pytest.mark.parametrize("formula, name, scale", [
    ("4095*sin(x)", "uint16", 16), ("-4095*sin(x)", "int16", 8)])
def test_a_scale_alone_is_advised_if_it_ends_the_loss(run_main, formula, name,
                                                      scale, grid, form):
    options = f"{grid} -n 257 --type {name} --format {form}"
    err = run_main(f"{formula} {options}")[1]
    assert f"so scale f up by {scale}. " in err and "--type" not in err

    scaled = f"{scale}*{formula}"
    assert warnings_for(run_main, f"{scaled} {options}") == ""
    xs, fs, ys = columns(run_main, f"{scaled} {options}")
    plain = list(map(round, fs))
    assert rms_error(scaled, xs, ys) < rms_error(scaled, xs, plain)
    assert (ys[0], ys[-1]) == (plain[0], plain[-1])
    promised, = re.findall(r"the rms error from .*? to (\S+)", err)
    assert float(promised) == pytest.approx(
        rms_error(scaled, xs, ys) / scale, 0.01)


def test_a_scale_that_fits_but_leaves_the_loss_is_not_advised(run_main):
    options = "--x0 0 --x1 1 -n 11 --type int8"
    assert "no better" in run_main(f"2*(60*x^2) {options}")[1]
    assert "by 256 and use --type int16." in run_main(f"60*x^2 {options}")[1]


@pytest.mark.parametrize("words", [
    "50*(x>0.49) --x0 0 -n 2 --pin 0",  # one panel is too few
    "100.3*x^2 --x0 0 -n 2 --pin 0 --pin 1",  # the pins leave no choice
    "floor(3.3*x)/3 --x0 0 --x1 1 -n 3",  # y* is no better before rounding
    "'3*max(x-0.3, 0)' --x0 0 --x1 1 -n 3"])  # more panels would mend it
def test_rounding_is_not_blamed_for_another_cause(run_main, words):
    err = run_main(f"{words} --type int8")[1]
    assert "no better" in err and "The cause is rounding" not in err
