"""What runs next, and the take-over of a campaign from its last run."""

from rolltail.system.processes import load_quickly

load_quickly()
