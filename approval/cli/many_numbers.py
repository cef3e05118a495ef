"""Options that take several numbers in a row."""

from typing import Any

from typer.core import TyperCommand


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


class ManyNumbers(TyperCommand):
    """An option takes one value, so `--advance 0.5 0.7` is read as `--advance 0.5 --advance 0.7`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        repeatable = [name for option in self.params if option.multiple for name in option.opts]
        spread: list[str] = []
        for word in args:
            before = [*spread[-2:-1], *(last.partition("=")[0] for last in spread[-1:] if "=" in last)]
            flag = next((name for name in before if name in repeatable), None)
            spread += [flag, word] if flag and _is_number(word) else [word]
        return super().parse_args(ctx, spread)
