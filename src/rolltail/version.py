"""Apart from the package's own file, which imports the layers that need this."""

__version__ = "0.7.1"
SCREENS_OF = "0.7.0"
"""The last release to change what a screen finds. Events that were kept since still hold."""
