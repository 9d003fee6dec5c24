"""Models of a hull's roll in an incident wave."""
