"""Hulls from offsets, listings and meshes."""
