"""The config: one model a section, and the loader that reads users' files into them."""
