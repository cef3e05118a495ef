"""The design file as frozen, validated models."""

from calcs.design.design import Design, parse_design, parse_stored

__all__ = ["Design", "parse_design", "parse_stored"]
