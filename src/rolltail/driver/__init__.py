"""What runs next, and the take-over of a campaign from its last run."""
