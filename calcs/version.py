"""The version of the product, recorded with every result."""

VERSION = "0.2.0"
