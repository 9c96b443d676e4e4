"""Strip theory, and the sections that it sums."""
