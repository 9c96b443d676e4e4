"""Whether the records are fit to be an ensemble."""
