"""The base of every model and scenario: immutable, validated once, hashable by content, and JSON."""

import hashlib
from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Annotated, Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, WrapSerializer
from pydantic_core import ErrorDetails

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, say

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

Z_95 = 1.959964  # standard errors to each side of a 95% interval
LARGEST = 1e15  # products of a few such numbers still fit a float
Name = Annotated[str, Field(min_length=1, max_length=limits.NAME_LENGTH)]
Note = Annotated[str, Field(max_length=limits.NOTE_LENGTH)]
Share = Annotated[float, Field(ge=0, le=1)]
Signed = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(gt=0, le=LARGEST)]
Seed = Annotated[int, Field(ge=0, lt=2**63)]

Item = TypeVar("Item")
# Sorted, so that equal contents give equal digests.
ByName = Annotated[
    Mapping[Name, Item],
    AfterValidator(lambda items: MappingProxyType(dict(sorted(items.items())))),
    WrapSerializer(lambda items, serialise: serialise(dict(items))),
]


def empty() -> Any:
    """Declare a field whose default is an empty mapping."""
    return Field(default_factory=lambda: MappingProxyType({}))


def added_field(default: object) -> Any:
    """A field that a released format did not have. It is not written at its default, so digests and links stay."""
    return Field(default, exclude_if=lambda value: value == default)


def added_mapping() -> Any:
    """A mapping that a released format did not have. It is not written while it is empty."""
    return Field(default_factory=lambda: MappingProxyType({}), exclude_if=lambda value: not value)


class Value(BaseModel):
    """An immutable value that is validated once. Two values with the same content are equal, and hash alike."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def __init__(self, **fields: Any) -> None:
        try:
            super().__init__(**fields)
        except ValidationError as error:
            raise _explained(error, fields.get("name")) from None

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Open what `to_json` wrote. Raises `InputError` if it is damaged or not valid."""
        try:
            return cls.model_validate_json(text)
        except ValidationError as error:
            raise _explained(error, None) from None

    def to_json(self) -> str:
        """Write the value as JSON, which every later release opens."""
        return self.model_dump_json()

    def replace(self, **changes: Any) -> Self:
        """Return a validated copy in which the named fields are changed."""
        return type(self)(**{name: getattr(self, name) for name in type(self).model_fields} | changes)

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the content: the first 24 hexadecimal digits of the SHA-256 of its JSON."""
        return hashlib.sha256(self.to_json().encode()).hexdigest()[:24]

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value) and type(other) is type(self) and other.digest == self.digest

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_json, (self.to_json(),)


class Model(Value):
    """A riverscape, a food web or a digraph."""

    name: Name
    example: bool = False  # its names are ours, and so may be translated
    caveats: tuple[Message, ...] = ()  # shown beside every answer, download and report
    provenance: tuple[Message, ...] = ()

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """What people call those parts that they do not call by their names."""
        return {}


def _explained(error: ValidationError, owner: object) -> InputError:
    return InputError(*(_explain(fault, owner) for fault in error.errors()))


def _explain(fault: ErrorDetails, owner: object) -> Message:
    """Return one of pydantic's validation errors as a sentence that names the field and what is wrong with it."""
    field = " / ".join(str(part) for part in ([owner] if owner else []) + list(fault["loc"]))
    value = fault["input"] if isinstance(fault["input"], int | float) else str(fault["input"])[:60]
    bounds = fault.get("ctx", {})
    if "ge" in bounds:
        return say("{field} is {value}, but must be at least {bound}.", field=field, value=value, bound=bounds["ge"])
    if "gt" in bounds:
        return say("{field} is {value}, but must be above {bound}.", field=field, value=value, bound=bounds["gt"])
    bound = bounds.get("le", bounds.get("lt"))
    if bound is not None:
        return say("{field} is {value}, but must be at most {bound}.", field=field, value=value, bound=bound)
    if "max_length" in bounds:
        return say("{field} is too long: the limit is {bound}.", field=field, bound=bounds["max_length"])
    if fault["type"] == "missing" or "min_length" in bounds or fault["input"] is None:
        return say("{field} is missing.", field=field)
    if fault["type"] == "json_invalid":
        return say("This is not valid JSON: {cause}.", cause=bounds.get("error", ""))
    return say("{field} cannot be “{value}”.", field=field, value=value)
