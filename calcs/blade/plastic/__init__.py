"""Bending a blade until it fails: large deflections and von Mises plasticity on twenty-node bricks."""
