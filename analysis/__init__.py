"""Basinlab's headless analysis. The public interface is the `__all__` of each subpackage."""

__version__ = "0.1.0"
