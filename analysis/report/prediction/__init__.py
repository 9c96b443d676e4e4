"""The tables, figures and chapters of predictions and sea states."""
