"""Reaching a company's server: which addresses may be reached, the secret, and one request."""
