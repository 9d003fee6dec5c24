"""Numbers that several packages share."""

HOUR = 3600.0
"""In seconds."""
