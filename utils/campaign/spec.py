# SPDX-License-Identifier: GPL-2.0-only
"""Reads a campaign's TOML file and checks its shape."""

import codecs
import sys
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from .errors import CampaignError, suggest

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

MOST_RUNS = 1_000_000
LARGEST_SEED = 4_294_944_442  # ns-3's generator aborts above this


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _as_flag_text(value: object) -> str:
    """Spell a value for the command line, so that equal values are spelled alike."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, int | float | str) and (text := str(value).strip()) and "\0" not in text:
        return text
    raise ValueError("must be a number, true, false or a non-empty string, or a list of these")


FlagText = Annotated[str, BeforeValidator(_as_flag_text)]
Values = Annotated[list[FlagText], BeforeValidator(_as_list), Field(min_length=1)]
FileName = Annotated[str, Field(pattern=r"^\w[\w.-]*$")]


class _Table(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True)


class Case(_Table):
    """A variation on the grid: every key but `label` is a flag."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Values] = Field(init=False)

    label: str | None = None

    @property
    def flags(self) -> dict[str, list[str]]:
        """The flags that this case adds to the grid or replaces in it."""
        return self.__pydantic_extra__


class Plot(_Table):
    """One picture, with a panel for each `y`."""

    name: FileName
    x: str
    y: Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]
    title: str = ""
    where: dict[str, Values] = {}
    bound: bool = False
    keep_unfinished: bool = False
    log: Annotated[list[str], BeforeValidator(_as_list)] = []


class Spec(_Table):
    """The contents of a campaign file."""

    program: FileName
    runs: int = Field(ge=1, le=MOST_RUNS)
    seed: int = Field(default=1, ge=1, le=LARGEST_SEED)
    first_run: int = Field(default=1, ge=0, lt=2**32)
    batch: int | None = Field(default=None, ge=1)
    grid: dict[str, Values] = {}
    case: Annotated[list[Case], BeforeValidator(_as_list)] = []
    plot: Annotated[list[Plot], BeforeValidator(_as_list)] = []


def read_spec(path: Path) -> Spec:
    """Read a campaign file; an error names the file and each key or line at fault."""
    try:
        return Spec.model_validate(tomllib.loads(_decode(path)))
    except tomllib.TOMLDecodeError as error:
        raise CampaignError(f"{path}: not valid TOML: {error}") from error
    except ValidationError as error:
        lines = dict.fromkeys(f"{path}: {_explain(detail)}" for detail in error.errors())
        raise CampaignError("\n".join(lines)) from error


def _decode(path: Path) -> str:
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise CampaignError(f"{path}: line {line} is not UTF-8; save the file as UTF-8") from error
    if "\0" in text:
        raise CampaignError(f"{path}: not UTF-8 text; save the file as UTF-8")
    return text


def _explain(detail: ErrorDetails) -> str:
    """Turn one of pydantic's findings into `key: what is wrong`, counting tables from 1."""
    location = detail["loc"]
    key = str(location[0])
    for part in location[1:]:
        if isinstance(part, str):
            key += f".{part}"
        elif key in ("case", "plot"):
            key += f"[{part + 1}]"

    if detail["type"] == "extra_forbidden":
        known = Plot.model_fields if len(location) > 1 else Spec.model_fields
        return f"{key}: unknown key; {suggest(str(location[-1]), known)}"
    plain = {
        "missing": "missing",
        "too_short": "the list is empty",
        "model_type": "must be a table",
        "dict_type": "must be one table",
        "string_pattern_mismatch": "must be a plain name: letters, digits, '.', '-' and '_'",
    }
    message = detail["msg"].removeprefix("Value error, ").replace("Input should", "must")
    return f"{key}: {plain.get(detail['type'], message)}"
