"""RAO curves: conversions between their conventions, and checks. Internal."""

__all__: list[str] = []
