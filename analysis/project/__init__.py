"""What is open, and the settings of each analysis. Internal."""

__all__: list[str] = []
