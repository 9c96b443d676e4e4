"""The 2.5-D method."""
