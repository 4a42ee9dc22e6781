"""Reading a TOML table so that every mistake names its key and what was expected."""

from __future__ import annotations

import difflib
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from glshim import storage
from glshim.errors import Error, InvalidValueError, describe

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

MAX_FILE_BYTES = 4 << 20
FORMAT = 1

T = TypeVar("T")
Reader = Callable[[Any], T]
_REQUIRED: Any = object()


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any error in the block."""
    try:
        yield
    except Error as error:
        raise InvalidValueError(f"{place}: {error}") from None


def read_text(path: storage.PathLike) -> str:
    return storage.decode(storage.read_bytes(path, MAX_FILE_BYTES))


def parse_toml(source: str, keys: Collection[str]) -> Table:
    """The top table of one of our versioned formats."""
    try:
        table = Table(tomllib.loads(source))
    except (ValueError, RecursionError) as error:
        raise InvalidValueError(f"not valid TOML: {error}") from None
    if table.get("format", integer(1, 10**9), FORMAT) != FORMAT:
        raise InvalidValueError(f"format: this glshim reads format {FORMAT}; upgrade it")
    return table.only("format", *keys)


class Table:
    def __init__(self, values: Any) -> None:
        self.values: dict[str, Any] = _expect(isinstance(values, dict), "a table", values)

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def only(self, *keys: str) -> Table:
        for key in self.values.keys() - keys:
            close = difflib.get_close_matches(key, keys, 1)
            hint = f"did you mean {close[0]}?" if close else f"expected one of {', '.join(keys)}"
            raise InvalidValueError(f"{key}: unknown key; {hint}")
        return self

    def get(self, key: str, read: Reader[T], default: Any = _REQUIRED) -> T:
        if key in self.values:
            with located(key):
                return read(self.values[key])
        if default is _REQUIRED:
            raise InvalidValueError(f"{key}: this key is required")
        return default


def text(value: Any) -> str:
    return _expect(isinstance(value, str) and value != "", "text", value)


def flag(value: Any) -> bool:
    return _expect(isinstance(value, bool), "true or false", value)


def integer(low: int, high: int) -> Reader[int]:
    return lambda value: _expect(
        type(value) is int and low <= value <= high, f"an integer in {low}..{high}", value
    )


def number(low: float, high: float) -> Reader[float]:
    return lambda value: _expect(
        type(value) in (int, float) and low <= value <= high,
        f"a number in {low:g}..{high:g}",
        value,
    )


def choice(words: Collection[Any]) -> Reader[Any]:
    return lambda value: _expect(
        value in list(words), f"one of {', '.join(map(str, words))}", value
    )


def listed(read: Reader[T], length: int | None = None) -> Reader[list[T]]:
    def read_list(value: Any) -> list[T]:
        fits = isinstance(value, list) and length in (None, len(value))
        return [read(item) for item in _expect(fits, f"a list of {length or 'values'}", value)]

    return read_list


def _expect(condition: bool, wanted: str, value: Any) -> Any:
    if not condition:
        raise InvalidValueError(f"expected {wanted}, got {describe(value)}")
    return value
