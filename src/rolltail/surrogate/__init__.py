"""Gaussian processes over any inputs."""
