"""The tables, figures and chapter of the decay analysis."""
