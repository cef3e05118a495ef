"""The steps of an assessment in their order, and what is said about it as a whole."""
