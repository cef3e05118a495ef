"""What would pass: other ice classes, other dimensions, another blade. None of it decides a verdict."""

from calcs.advice.class_matrix import class_matrix
from calcs.advice.decisive import decisive_inputs
from calcs.advice.dimensions import required_dimensions
from calcs.advice.section_stresses import section_stresses
from calcs.advice.sizing import size_blade

__all__ = ["class_matrix", "decisive_inputs", "required_dimensions", "section_stresses", "size_blade"]
