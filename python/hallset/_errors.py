"""The exceptions. A wrong type is a `TypeError`, and a number past ±(2⁶² − 1) an `OverflowError`."""


class Error(Exception):
    """Why hallset has no result. This class itself is for outside solvers and for files that cannot be written."""

    __module__ = "hallset"


class InvalidModelError(Error, ValueError):
    """The model is malformed."""

    __module__ = "hallset"


class InvalidOptionsError(Error, ValueError):
    """The options do not fit each other or the model."""

    __module__ = "hallset"


class InputError(Error, ValueError):
    """A file is missing or malformed. The message names the place."""

    __module__ = "hallset"


class TooLargeError(Error):
    """An encoding was refused from its predicted size."""

    __module__ = "hallset"
