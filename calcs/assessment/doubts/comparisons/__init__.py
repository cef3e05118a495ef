"""Makes the comparisons that the design's keys name. A module of comparisons must be imported here."""

from collections.abc import Iterator

from calcs.assessment.doubts.comparisons import blade, defaults, hub, materials, propeller, sections, stresses
from calcs.assessment.doubts.comparisons.usual import outside_usual
from calcs.assessment.doubts.doubt import COMPARERS, Doubt
from calcs.design.comparisons import Against, Usual
from calcs.study import Study

__all__ = ["blade", "defaults", "doubts_by_key", "hub", "materials", "propeller", "sections", "stresses"]


def doubts_by_key(study: Study, *bases: str) -> Iterator[tuple[str, Doubt]]:
    """Each doubt on one of these bases, once, with the first key that raised it."""
    if study.design.shaft_line or study.design.fitting or study.design.thruster:
        # Only now, which keeps the command line quick to start for a propeller alone.
        import calcs.assessment.doubts.comparisons.line  # noqa: F401

    seen = set()
    for key, comparison in study.design.comparisons():
        if isinstance(comparison, Against) and comparison.basis in bases:
            doubts = COMPARERS[comparison](study, key)
        elif isinstance(comparison, Usual) and "usual" in bases:
            doubts = outside_usual(study, key, comparison)
        else:
            continue
        for doubt in doubts:
            if doubt.text not in seen:
                seen.add(doubt.text)
                yield key, doubt
