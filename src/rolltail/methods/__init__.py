"""Ways from a wave ensemble and a few simulations to the rate of each roll."""
