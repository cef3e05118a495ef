"""What counts as a reason for letting something stand."""

from calcs.errors import InputError

# Enough to refuse a dot or a row of one key, in any script. The verifier judges the rest.
FEWEST_LETTERS, FEWEST_DIFFERENT = 6, 4


def is_justification(text: str) -> bool:
    letters = [letter for letter in text.casefold() if letter.isalpha()]
    return len(letters) >= FEWEST_LETTERS and len(set(letters)) >= FEWEST_DIFFERENT


def require_justification(text: str, subject: str) -> None:
    if not is_justification(text):
        raise InputError.at(
            "justification", f"say in words why the {subject} can be accepted; the report prints it"
        )
