"""Time records: from a table, and one module for each other format, imported when that is met."""
