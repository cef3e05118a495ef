"""Refusing an input with a list of faults that someone can still read."""

import re
from collections.abc import Callable, Iterable
from itertools import islice

from calcs.errors import Fault, InputError
from calcs.readers.limits import MAX_LISTED_FAULTS

_MORE = Fault("", "There are more faults, which are not listed.")
_MOST_ALIKE = 5
_PARTICULAR = re.compile(r'"[^"]*"|-?\d[\d.]*(?:e[+-]\d+)?')


def refuse(faults: Iterable[Fault]) -> None:
    """Raise the faults, if there are any. No more are taken from `faults` than are listed."""
    listed = list(islice(faults, MAX_LISTED_FAULTS + 1))
    if len(listed) > MAX_LISTED_FAULTS:
        listed[-1] = _MORE
    if listed:
        raise InputError(listed)


def refuse_by_cause(faults: Iterable[Fault]) -> None:
    refuse(by_cause(faults))


def by_cause(faults: Iterable[Fault], kind: Callable[[Fault], object] = lambda fault: None) -> list[Fault]:
    """Many faults of one `kind` whose messages differ only in their values are given as one."""
    found = list(islice(faults, MAX_LISTED_FAULTS + 1))
    causes = [(kind(fault), _PARTICULAR.sub("", fault.message)) for fault in found]
    listed = []
    for index, (fault, cause) in enumerate(zip(found, causes, strict=True)):
        if (count := causes.count(cause)) <= _MOST_ALIKE:
            listed.append(fault)
        elif causes.index(cause) == index:
            others = f"{'at least ' * (len(found) > MAX_LISTED_FAULTS)}{count - 1}"
            stop = "" if fault.message.endswith((".", "?")) else "."
            message = f"{fault.message}{stop} The same fault is in {others} more places."
            listed.append(Fault(fault.place, message))
    return listed
