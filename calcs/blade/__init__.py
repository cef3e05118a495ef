"""The blade as a solid: its surface, mass, finite element model and exports. It knows nothing of rules."""
