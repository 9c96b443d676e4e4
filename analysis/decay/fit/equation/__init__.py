"""The equation of motion fitted to every sample, and what disturbs it."""
