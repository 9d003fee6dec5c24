"""A whole hull in interFoam.

The axes are the section's: x to port, y up from still water and z forward from the centre of
gravity's resting place. They keep the ship's mean speed. Everything here is in SI units, and is
scaled by the grid's `scale` only as it is written to a case or read from one.
"""
