"""The comparisons of shaft line, fitting and thruster."""

from calcs.assessment.doubts.comparisons.line import drive, masses, parts, springs, thruster

__all__ = ["drive", "masses", "parts", "springs", "thruster"]
