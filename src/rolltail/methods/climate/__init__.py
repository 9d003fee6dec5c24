"""Episodes over a whole wave climate: one screen and one set of runs serve every sea."""
