"""Seakeeping codes scored against an experiment, and their errors studied across cases. Internal."""

__all__: list[str] = []
