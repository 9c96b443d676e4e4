"""The tables, figures and chapter of RAOs from runs."""
