"""The method of episodes: a fast model screens the sea, and a few real episodes correct it."""
