"""Measuring a blade from its 3D model. `measure.measure_model` is the entry.

Only `triangles` imports the CAD libraries, and only when a model is read.
"""
