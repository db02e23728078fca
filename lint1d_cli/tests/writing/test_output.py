"""Tests of -o."""

import os
import re
import stat
import struct
import sys
from pathlib import Path

import pytest

from ...writing import output
from ..helpers import FORMATS, assert_refused, in_shell, run, write

needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")


def files():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


@pytest.fixture
def old(command):
    """Make a folder with a header in it; return the folder's files."""
    write("out/table.h", "a good header")
    return files()


@pytest.mark.parametrize("form", FORMATS)
def test_the_file_gets_what_stdout_would_whatever_its_name(run_main, old,
                                                           form):
    words = f"sqrt --x0 0 --format {form}"
    out, err = run_main(words)
    assert run_main(f"{words} -o out/table.h") == ("", err)
    assert Path("out/table.h").read_text() == out and len(files()) == 1


def test_the_file_is_in_utf_8_whatever_the_locale(command, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    write("bin/pi.py", "from lint1d import _main\n"
                       "_main([chr(0x3c0) + '*x', '-o', 't'])")
    assert run(command[:-1], "-X utf8=0 bin/pi.py").returncode == 0
    assert Path("t").read_bytes().startswith(b"f(x) = \xcf\x80*x,")


@pytest.mark.skipif(sys.platform != "linux", reason="needs any byte in a name")
def test_a_files_name_that_is_no_text_stops_no_table(command):
    write("\udcff.py", "def f(x): return x")  # as Python reads the byte FF
    assert run(command, "\udcff.py:f -o t").returncode == 0
    assert Path("t").read_bytes().startswith(b"f(x) = \\udcff.py:f,")


@pytest.mark.parametrize("words, message", [
    ("2x", "is missing"), ("ln", "failed"), ("-n two", "invalid"),
    ("1e38*x --type float", "overflows")])
def test_a_mistake_leaves_the_old_file_and_makes_no_new_one(command, old,
                                                            words, message):
    for name in "table.h", "new.h":
        assert_refused(command, f"-o out/{name} {words}", message)
    assert files() == old


@needs_posix
def test_a_write_that_fails_half_way_leaves_the_old_file(command, old):
    write("tight.py", "import resource\n"
                      "resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99))\n"
                      "def f(x): return x")
    assert_refused(command, "tight.py:f -o out/table.h",
                   "cannot write .*table.h: File too large")
    assert files() == old


def test_a_read_only_file_is_not_replaced(run_main, old, monkeypatch, capsys):
    monkeypatch.setattr("os.access", lambda path, mode: False)  # even for root
    with pytest.raises(SystemExit):
        run_main("x -o out/table.h")
    assert "Permission denied" in capsys.readouterr().err and files() == old


@needs_posix
def test_a_link_stays_a_link_and_its_file_keeps_its_mode(run_main, old):
    os.chmod("out/table.h", 0o640)
    os.symlink("out/table.h", "link.h")
    run_main("x -o link.h")
    assert files()["table.h"].startswith(b"f(x) = x,")
    assert stat.S_IMODE(os.stat("out/table.h").st_mode) == 0o640
    assert os.path.islink("link.h")


@pytest.fixture
def modes_while_writing(monkeypatch):
    """Set the usual umask, and record each file's mode before it is filled."""
    modes = []

    def recording_open(*args, **keywords):
        file = open(*args, **keywords)
        modes.append(stat.S_IMODE(os.fstat(file.fileno()).st_mode))
        return file

    monkeypatch.setattr(output, "open", recording_open, raising=False)
    umask = os.umask(0o022)
    yield modes
    os.umask(umask)


@needs_posix
@pytest.mark.parametrize("mode", [0o600, 0o200, 0o640, 0o666, 0o755], ids=oct)
def test_the_draft_has_no_more_rights_than_the_old_file(
        run_main, old, modes_while_writing, mode):
    os.chmod("out/table.h", mode)
    run_main("x -o out/table.h")
    draft, = modes_while_writing
    assert draft & ~mode == 0 and draft & 0o077 == 0
    assert stat.S_IMODE(os.stat("out/table.h").st_mode) == mode


def test_a_file_that_is_replaced_gets_a_new_time(run_main, old):
    before = os.stat("out/table.h").st_mtime
    os.utime("out/table.h", (1e9, 1e9))
    run_main("x -o out/table.h")
    assert os.stat("out/table.h").st_mtime >= before


@pytest.fixture
def other_group(old):
    """Give the old file mode 0664, and a group that a new one would lack."""
    own = os.stat("out/table.h").st_gid
    groups = {own + 1} if os.geteuid() == 0 else set(os.getgroups()) - {own}
    if not groups:
        pytest.skip("needs a second group")
    os.chown("out/table.h", -1, min(groups))
    os.chmod("out/table.h", 0o664)
    return min(groups)


@needs_posix
def test_a_file_keeps_its_group(run_main, other_group):
    run_main("x -o out/table.h")
    status = os.stat("out/table.h")
    assert status.st_gid == other_group
    assert stat.S_IMODE(status.st_mode) == 0o664


@needs_posix
def test_a_group_that_cannot_be_kept_leaves_the_new_one_no_rights(
        run_main, other_group, monkeypatch):
    def refuse(*args):
        raise PermissionError
    monkeypatch.setattr("os.chown", refuse)
    run_main("x -o out/table.h")
    assert stat.S_IMODE(os.stat("out/table.h").st_mode) == 0o604
    assert files()["table.h"].startswith(b"f(x) = x,")


def set_acl(path, kind):
    """Let the owner write and group 4242 read, in Linux's format for ACLs."""
    owner, group, named_group, mask, others = 1, 4, 8, 16, 32
    entries = [(owner, 6, -1), (group, 0, -1), (named_group, 4, 4242),
               (mask, 4, -1), (others, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry)
                                          for entry in entries)
    try:
        os.setxattr(path, f"system.posix_acl_{kind}", acl)
    except (OSError, AttributeError):
        pytest.skip("needs Linux's ACLs")
    return acl


def test_a_file_keeps_its_acl(run_main, old):
    acl = set_acl("out/table.h", "access")
    run_main("x -o out/table.h")
    assert os.getxattr("out/table.h", "system.posix_acl_access") == acl


def test_a_file_gains_no_acl_from_its_folder(run_main, old):
    set_acl("out", "default")
    run_main("x -o out/table.h")
    assert "system.posix_acl_access" not in os.listxattr("out/table.h")


@needs_posix
@pytest.mark.parametrize("umask, mode", [(0o002, 0o664), (0o077, 0o600)])
def test_a_new_file_follows_the_umask(run_main, old, modes_while_writing,
                                      umask, mode):
    os.umask(umask)
    run_main("x -o new")
    assert modes_while_writing == [mode]
    assert stat.S_IMODE(os.stat("new").st_mode) == mode


@needs_posix
def test_a_name_of_250_characters_is_made_and_replaced(run_main, old):
    name = "t" * 250
    for formula in "x", "2*x":
        run_main(f"{formula} -o out/{name}")
        assert files() == {**old, name: run_main(formula)[0].encode()}


@needs_posix
def test_a_pipe_is_written_to_and_not_replaced(command, run_main):
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    run_main("x -o pipe")
    assert os.read(reader, 9) == b"f(x) = x,"
    os.close(reader)


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_stdout_may_be_named(command, name):
    assert run(command, f"x -o {name}").stdout.startswith("f(x) = x,")


@pytest.mark.parametrize("option", ["-o ", "-o=", "-o"])
def test_the_name_is_taken_as_typed_and_before_f_moves(command, old, option):
    write("moves.py", "import os\nos.chdir('out')\ndef f(x): return x")
    assert run(command, f"moves.py:f {option}a\xa0b").returncode == 0
    assert os.path.isfile("a\xa0b") and files() == old


@pytest.mark.parametrize("words, message", [
    ("-o absent/table.h", "cannot write .*absent.table.h: No such"),
    ("-o bin", "cannot write .*bin: "), ("-o ''", "names no file"),
    ("-o new/", "names no file"), ("-o", "expected one argument"),
    ("--x0 -o t.h", "--x0: expected one argument")])
def test_a_file_that_cannot_be_written_is_named(command, words, message):
    assert_refused(command, words, message)


@pytest.mark.parametrize("name", ["table.h", "out/a-b.h", "../t+1.h", "1.h"])
def test_any_name_may_touch_the_option(command, name):
    os.chdir("bin")
    os.mkdir("out")
    assert run(command, f"-o{name} -x --format c").returncode == 0
    assert Path(name).read_text().endswith("};\n")


def test_a_file_with_a_dash_and_an_o_is_still_a_function(command):
    write("-odd.py", "def f(x): return x")
    assert run(command, "-odd.py:f").stdout.startswith("f(x) = -odd.py:f,")


@pytest.mark.parametrize("name, form", [
    ("t.h", "c"), ("t.c", "c"), ("T.CSV", "csv"), ("t.txt", None)])
def test_a_report_in_a_file_named_for_another_format_gets_a_warning(
        command, run_main, name, form):
    words = f"x -o {name}"
    err = run_main(words)[1]
    assert Path(name).read_text() == run_main("x")[0]
    assert re.findall(r"--format (\w+)", err) == (
        [form, "report"] if form else [])
    for option in re.findall(r"--format \w+", err):
        assert run_main(f"{words} {option}") == ("", "")
        assert Path(name).read_text() == run_main(f"x {option}")[0]


# Sources

SOURCES = {
    "sensor.py": "import helper\n"
                 "def volts(x):\n"
                 "    import late\n"
                 "    return x",
    "helper.py": "", "late.py": "", "pkg/__init__.py": "",
    "pkg/cal.py": "def f(x): return x",
    "shy.py": "import sys\nsys.modules[__name__] = 1\ndef f(x): return x"}


@needs_posix
@pytest.mark.parametrize("function, name", [
    ("sensor.py:volts", "sensor.py"), ("sensor:volts", "./bin/../sensor.py"),
    ("sensor.volts", "soft.h"), ("sensor.py:volts", "hard.h"),
    ("sensor.py:volts", "helper.py"), ("sensor.py:volts", "late.py"),
    ("pkg.cal:f", "pkg/__init__.py"), ("shy.py:f", "shy.py"),
    ("x", "bin/lint1d.py"), ("x", "bin/simq.py"),
    ("x", "bin/lint1d_cli/main.py")])
def test_a_source_that_the_command_runs_is_not_replaced(command, function,
                                                        name):
    for path, text in SOURCES.items():
        write(path, text)
    os.symlink("sensor.py", "soft.h")
    os.link("sensor.py", "hard.h")
    before = Path(name).read_bytes()
    assert_refused(command, f"{function} --format c -o {name}",
                   r"-o would replace .*\.py, which")
    assert Path(name).read_bytes() == before


def test_a_python_file_that_is_not_run_may_be_replaced(command):
    assert run(command, "mine.py:line -o unfinished.py").returncode == 0
    assert Path("unfinished.py").read_text().startswith("f(x) = ")


NO_FILE_NUMBERS = """
import os, lint1d
def stat(*args, real=os.stat, **keywords):
    mode, _, _, *rest = status = real(*args, **keywords)
    times = {name: getattr(status, name)
             for name in ("st_atime_ns", "st_mtime_ns")}
    return os.stat_result([mode, 0, 0, *rest], times)
os.stat = stat
lint1d._main()
"""


@needs_posix
def test_files_are_told_apart_on_a_drive_that_does_not_number_them(command,
                                                                   old):
    write("bin/drive.py", NO_FILE_NUMBERS)
    command[-1] = "bin/drive.py"
    result = in_shell(command, "mine.py:line --format c -o out/table.h 2>log")
    assert result.returncode == 0 and files()["table.h"].endswith(b"};\n")

    before = Path("mine.py").read_bytes()
    os.symlink("mine.py", "link.h")
    for name in "mine.py", "out/../mine.py", "link.h":
        assert_refused(command, f"mine.py:line -o {name}", "would replace")
    assert Path("mine.py").read_bytes() == before


# Streams that are open

@pytest.mark.parametrize("name", ["2024", "1", "out/2"])
def test_a_file_whose_name_is_a_number_is_no_stream(command, old, name):
    for formula in "x", "2*x":  # the first makes the file
        result = run(command, f"{formula} -o {name}")
        assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
        assert Path(name).read_text().startswith(f"f(x) = {formula},")


@needs_posix
@pytest.mark.parametrize("words", [
    "/dev/stderr 2>>log", "/dev/fd/1 >>log 2>&1", "/dev/fd/7 7>>log 2>&7",
    "link 2>>log", "log 2>>log", "./log >>log 2>&1"])
def test_an_open_stream_keeps_its_earlier_lines(command, run_main, words):
    os.symlink("/dev/stderr", "link")
    write("log", "earlier\n")
    result = in_shell(command, f"--format csv -o {words}")
    assert (result.returncode, result.stdout) == (0, "")
    table, warning = run_main("--format csv")
    assert Path("log").read_text() == f"earlier\n{table}{warning}" and warning


@needs_posix
def test_a_stream_that_is_only_read_is_an_error(command):
    write("log", "earlier\n")
    result = in_shell(command, "x -o /dev/stdin <log")
    assert result.returncode == 1 and "cannot write" in result.stderr
    assert Path("log").read_text() == "earlier\n"
