"""Sheets that read a design and judge a check."""
