"""Numbers that a conversion left with many digits: shown short, and kept whole."""

from typing import Any

MOST_TYPED_DIGITS = 7


def shown(data: Any) -> Any:
    """A number, or a design's data. 19.4457881 becomes 19.446; what somebody could have typed stays."""
    if isinstance(data, dict):
        return {key: shown(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(shown, data))
    if isinstance(data, float) and float(f"{data:.{MOST_TYPED_DIGITS}g}") != data:
        return float(f"{data:.5g}")
    return data


def restore(read: Any, exact: Any) -> None:
    """Gives each number in `read` its digits back, if it still is as `exact` was shown."""
    if isinstance(read, dict) and isinstance(exact, dict):
        places = [key for key in read if key in exact]
    elif isinstance(read, list) and isinstance(exact, list):
        places = list(range(min(len(read), len(exact))))
    else:
        return
    for place in places:
        if isinstance(exact[place], float) and read[place] == shown(exact[place]):
            read[place] = exact[place]
        restore(read[place], exact[place])
