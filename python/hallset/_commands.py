"""The commands `hallset` and `fzn-hallset`. They hand the process over to the code of the native programs."""

import os
import signal
import sys

from . import _native

_STANDARD_STREAMS = 3


def _run(is_flatzinc: bool) -> None:
    # Python's handler would only set a flag, which nothing reads from here on.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A Rust program starts by filling any closed standard stream, so that no file is opened in its place.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) < _STANDARD_STREAMS:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    script = os.path.realpath(sys.argv[0])
    # On Windows the launcher leaves its extension out.
    script = script if os.path.isfile(script) else script + ".exe"
    _native.run_command(is_flatzinc, script, _native.__file__, sys.argv[1:])


def hallset() -> None:
    _run(is_flatzinc=False)


def fzn_hallset() -> None:
    _run(is_flatzinc=True)
