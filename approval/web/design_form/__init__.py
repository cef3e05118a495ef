"""The guided form, laid out from the design file's schema."""
