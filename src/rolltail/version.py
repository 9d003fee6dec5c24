"""Apart from the package's own file, which imports the layers that need this."""

__version__ = "0.7.0"
