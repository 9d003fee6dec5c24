"""The fast model of a hull: its section sways, heaves and rolls in the waves."""
