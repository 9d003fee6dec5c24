"""Numbers that several packages share."""

HOUR = 3600.0
YEAR = 365.25 * 24 * HOUR
"""Both in seconds."""
