"""The checks of the parts in the hub."""
