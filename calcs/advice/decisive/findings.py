"""What the search for decisive inputs returns."""

from dataclasses import dataclass

from calcs.advice.outcome import Advice, Rating
from calcs.result import Status

Setting = float | bool | str


@dataclass(frozen=True)
class Limit:
    """With the input at `limit`, `check` keeps its `status`; at `changes_at` it `becomes` another.

    `percent` leads from the value to `changes_at`. A switch has neither that nor a `limit`.
    `other_checks` change too: with the same switch, or as the number moves on.
    """

    check: str
    title: str
    status: Status
    becomes: Status
    limit: float | None
    changes_at: Setting
    percent: float | None
    other_checks: list[str]
    text: str


@dataclass(frozen=True)
class DecisiveInput:
    """`key` is the design file's. One that is not `declared` was derived or assumed, or is left unset."""

    key: str
    label: str
    value: Setting | None
    unit: str
    declared: bool
    limits: list[Limit]


@dataclass(frozen=True)
class DecisiveCheck:
    """A near or failed check, and the `keys` that can each change its status alone."""

    check: Rating
    keys: list[str]


@dataclass(frozen=True)
class DecisiveInputs(Advice):
    """`inputs` are ranked. `unexamined` names the keys for which the costly trials did not suffice."""

    inputs: list[DecisiveInput]
    checks: list[DecisiveCheck]
    unexamined: list[str]
    notes: list[str]
