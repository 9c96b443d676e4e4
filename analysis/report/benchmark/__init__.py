"""The tables, figures and chapter of the benchmark analysis."""
