"""The public names, against their listing in `surface.txt`.

A listed line is a promise. After adding a name, run this test with `HALLSET_EXTEND_SURFACE=1`.
"""

import inspect
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import hallset
import hallset.cpmpy

LISTING = Path(__file__).with_name("surface.txt")
# What any class has, or what differs between the versions of Python.
PLUMBING = {
    "__module__",
    "__doc__",
    "__dict__",
    "__weakref__",
    "__slots__",
    "__new__",
    "__repr__",
    "__reduce__",
    "__annotate_func__",
}


def parameters(function: Any) -> Iterator[str]:
    """Each with its place and its default, so that a new one at the end breaks no line."""
    for place, it in enumerate(inspect.signature(function).parameters.values()):
        if it.name != "self" and not it.name.startswith("_"):
            default = "" if it.default is it.empty else f"={it.default!r}"
            yield {"KEYWORD_ONLY": "*, ", "VAR_KEYWORD": "**"}.get(it.kind.name, f"{place}: ") + it.name + default


def lines(name: str, thing: Any) -> Iterator[str]:
    yield name
    if thing is hallset.Options:
        yield from (f"{name}[{option}]" for option in thing.__annotations__)
    elif inspect.isclass(thing):
        yield from (f"{name} is a {base.__name__}" for base in thing.__mro__[1:-1])
        yield from (f"{name}.{field}" for field in inspect.get_annotations(thing))
        for member, value in vars(thing).items():
            is_operator = member.startswith("__") and member not in PLUMBING and callable(value)
            if member == "__init__":
                yield from (f"{name}({it})" for it in parameters(value))
            elif is_operator:
                yield f"{name}.{member}"
            elif not member.startswith("_"):
                assert getattr(thing, member).__doc__, f"{name}.{member} has no docstring"
                yield from lines(f"{name}.{member}", getattr(thing, member))
    elif callable(thing):
        yield from (f"{name}({it})" for it in parameters(thing))


def test_every_public_name_is_listed_and_none_has_changed() -> None:
    found: set[str] = set()
    for module in (hallset, hallset.cpmpy):
        for name, thing in vars(module).items():
            if not name.startswith("_") and not inspect.ismodule(thing):
                assert thing.__doc__, f"{name} has no docstring"
                found.update(lines(f"{module.__name__}.{name}", thing))
    promised = set(LISTING.read_text().splitlines())
    assert not promised - found, "these are lost or changed"
    if os.environ.get("HALLSET_EXTEND_SURFACE"):
        LISTING.write_text("".join(f"{line}\n" for line in sorted(found)))
    else:
        assert not found - promised, "these would be promised"
