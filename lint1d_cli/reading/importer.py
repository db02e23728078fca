"""Run the user's file or module as Python would."""

from __future__ import annotations

import os
import sys
from functools import reduce
from importlib import import_module
from importlib.machinery import (ExtensionFileLoader, PathFinder,
                                 SourceFileLoader)
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from types import ModuleType


def from_file(path: str, name: str) -> object:
    """Run the file as "python path" would; return what it defines as name."""
    real_path = os.path.realpath(path)
    full_path = os.path.abspath(path)  # for __file__, with no . or .. in it
    if os.path.realpath(full_path) != real_path:  # as for link/../sensor.py
        full_path = real_path
    folder, file_name = os.path.split(real_path)
    stem = os.path.splitext(file_name)[0].replace(".", "_")
    sys.argv = [path]

    # Python would search neither the command's folder nor the current one.
    # They come last, so that they hide nothing that Python would find.
    if not getattr(sys.flags, "safe_path", sys.flags.isolated):
        sys.path.append(sys.path.pop(0))  # the command's folder
    sys.path.insert(0, folder)
    sys.path.append(os.getcwd())
    at_start_up = _imported_up_to("__main__") | _imported_up_to("site")
    # The stem is kept, so that a fractions.py can import Python's fractions.
    _uncover_modules(folder, keep=at_start_up | _written_in_c() | {stem})

    is_taken = stem in sys.modules or _is_another_module(stem, real_path)
    module_name = f"local_{stem}" if is_taken else stem
    return _attribute(_run_source(module_name, full_path), name)


def from_module(text: str) -> object:
    """Return what mod:f or mod.f names, with the current folder first."""
    sys.argv = [text.rpartition(":" if ":" in text else ".")[0]]
    sys.path.insert(0, os.getcwd())
    module_name, colon, name = text.partition(":")
    if colon:
        return _attribute(import_module(module_name), name)

    module_name, *parts = text.split(".")
    module = import_module(module_name)
    for i, part in enumerate(parts):
        module_name += f".{part}"
        try:
            module = import_module(module_name)
        except ImportError as error:
            # Report a submodule that exists but fails, unless its package has
            # put something else in its place.
            if not (_is_absent(module_name, error) or hasattr(module, part)):
                raise
            return reduce(getattr, parts[i:], module)
    return module


def _is_absent(name: str, error: ImportError) -> bool:
    return isinstance(error, ModuleNotFoundError) and error.name == name


def _attribute(module: ModuleType, dotted_name: str) -> object:
    parts = dotted_name.split(".") if dotted_name else []
    return reduce(getattr, parts, module)


def _run_source(name: str, path: str) -> ModuleType:
    """Import a file under this name, ignoring bytecode, which may be stale."""
    loader = SourceFileLoader(name, path)
    spec = spec_from_file_location(name, path, loader=loader)
    if spec is None:
        raise ImportError(f"{path} is no Python module")
    module = module_from_spec(spec)
    sys.modules[name] = module  # dataclasses and pickle look for it there
    code = loader.source_to_code(loader.get_data(path), path)
    exec(code, vars(module))
    return module


# ------------------- Two modules with the same name --------------------

def _imported_up_to(last: str) -> set[str]:
    """Return the names of the modules imported no later than this one."""
    names = list(sys.modules)  # in the order of their import
    if last not in names:
        return set()
    return set(names[:names.index(last) + 1])


def _uncover_modules(folder: str, keep: set[str]) -> None:
    """Forget each imported module that hides one of the folder's own."""
    packages = {name.partition(".")[0] for name in sys.modules}
    packages -= {*keep, *sys.builtin_module_names}
    hiding = {name for name in packages if _is_hidden(name, folder)}
    for name in list(sys.modules):
        if name.partition(".")[0] in hiding:
            del sys.modules[name]


def _written_in_c() -> set[str]:
    """Return the names of the imported modules that are C extensions.

    Some Pythons build in a module such as math, and then ignore a math.py
    beside the script.  The command ignores it on every Python.
    """
    return {name for name, module in list(sys.modules.items())
            if (spec := getattr(module, "__spec__", None))
            and isinstance(spec.loader, ExtensionFileLoader)}


def _is_hidden(name: str, folder: str) -> bool:
    """Has the folder a module of this name, which import would not give?"""
    spec = PathFinder.find_spec(name, [folder])
    own_file = None if spec is None else spec.origin
    return own_file is not None and _is_another_module(name, own_file)


def _is_another_module(name: str, path: str) -> bool:
    """Would "import name" give a module other than the one in this file?"""
    if name in sys.modules:
        origin = getattr(sys.modules[name], "__file__", None)
    else:
        spec = find_spec(name)
        if spec is None:
            return False
        origin = spec.origin
    if not isinstance(origin, str):  # the module has no file
        return True
    return os.path.realpath(origin) != os.path.realpath(path)
