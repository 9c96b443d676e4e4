"""The tables, figures and chapter of the ensemble analysis."""
