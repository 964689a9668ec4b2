/** The head of every Python module: it reads and writes JSON by following the classes' type hints. */
export const PYTHON_PREAMBLE = `from __future__ import annotations

import dataclasses as _dataclasses
import functools as _functools
import types as _types
import typing as _typing
from dataclasses import dataclass
from enum import Enum
from typing import Any

_Self = _typing.TypeVar("_Self", bound="_Model")


@dataclass(kw_only=True)
class _Model:
    _keys: _typing.ClassVar[dict[str, str]] = {}

    extra: dict[str, Any] = _dataclasses.field(default_factory=dict)
    """Members that have no field, and optional ones that are null. A field that is set wins."""

    @classmethod
    def from_dict(cls: type[_Self], value: Any) -> _Self:
        """Reads parsed JSON. Raises ValueError, with the path, if it does not fit the fields."""
        return _typing.cast(_Self, _decode(cls, value, "$"))

    def to_dict(self) -> dict[str, Any]:
        result = {}
        for name, key, _, required in _members(type(self)):
            value = getattr(self, name)
            if required or value is not None:
                result[key] = _encode(value)
        for key, value in self.extra.items():
            result.setdefault(key, _encode(value))
        return result


@_functools.cache
def _members(cls: Any) -> list[tuple[str, str, Any, bool]]:
    hints = _typing.get_type_hints(cls)
    return [
        (one.name, cls._keys.get(one.name, one.name), hints[one.name], one.default is _dataclasses.MISSING)
        for one in _dataclasses.fields(cls)
        if one.name != "extra"
    ]


def _encode(value: Any) -> Any:
    if isinstance(value, _Model):
        return value.to_dict()
    if isinstance(value, list):
        return [_encode(item) for item in value]
    if isinstance(value, dict):
        return {key: _encode(item) for key, item in value.items()}
    return value.value if isinstance(value, Enum) else value


def _fits(kind: Any, value: Any) -> bool:
    if kind is float:
        return type(value) in (int, float)
    if kind is int:
        return type(value) is int or (type(value) is float and value.is_integer())
    if issubclass(kind, Enum):
        return any(case.value == value for case in kind)
    return isinstance(value, dict if issubclass(kind, _Model) else kind)


def _decode(hint: Any, value: Any, path: str) -> Any:
    is_union = _typing.get_origin(hint) in (_types.UnionType, _typing.Union)
    for option in _typing.get_args(hint) if is_union else (hint,):
        kind = _typing.get_origin(option) or option
        if kind is Any:
            return value
        if not _fits(kind, value):
            continue
        if kind is list:
            (inner,) = _typing.get_args(option)
            return [_decode(inner, item, f"{path}[{index}]") for index, item in enumerate(value)]
        if kind is dict:
            _, inner = _typing.get_args(option)
            return {key: _decode(inner, item, f"{path}.{key}") for key, item in value.items()}
        if issubclass(kind, _Model):
            return _decode_model(kind, value, path)
        return kind(value) if kind is int or issubclass(kind, Enum) else value
    raise ValueError(f"{path} must be {getattr(hint, '__name__', hint)}")


def _decode_model(cls: Any, value: dict[str, Any], path: str) -> Any:
    extra = dict(value)
    found = {}
    for name, key, hint, required in _members(cls):
        if required and key not in extra:
            raise ValueError(f"{path}.{key} is missing")
        if required or extra.get(key) is not None:
            found[name] = _decode(hint, extra.pop(key), f"{path}.{key}")
    return cls(**found, extra=extra)`;
