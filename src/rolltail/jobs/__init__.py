"""What each rule does, in a file of its name."""

from rolltail.system.processes import load_quickly

load_quickly()
