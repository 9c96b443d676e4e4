"""Statistics that know nothing of ships. Internal."""

__all__: list[str] = []
