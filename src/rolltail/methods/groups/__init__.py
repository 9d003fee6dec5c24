"""The paper's method: a Gaussian process over the density of wave groups."""
