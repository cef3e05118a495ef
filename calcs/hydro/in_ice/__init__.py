"""Unsteady loads on an open propeller: in oblique inflow, in a wake field and behind a block of ice."""
