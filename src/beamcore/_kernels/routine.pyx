"""The constants of routine.pxd, for Python."""
