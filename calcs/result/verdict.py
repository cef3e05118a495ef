"""How a verdict reads. A pass with a serious warning never reads as a clean pass."""

from calcs.result.stored import StoredResult


def serious_warnings(result: StoredResult) -> int:
    """Counted from the warnings, since the results of release 0.1.0 do not hold the number."""
    return sum(warning["level"] == "serious" for warning in result["warnings"])


def is_warned_pass(verdict: str, serious: int) -> bool:
    return verdict == "pass" and serious > 0


def verdict_text(verdict: str, serious: int) -> str:
    """Such as "fail", "pass" or "pass with 2 serious warnings"."""
    if not is_warned_pass(verdict, serious):
        return verdict
    return "pass with a serious warning" if serious == 1 else f"pass with {serious} serious warnings"
