"""Text and workbooks as grids of cells: where the table is, what its columns are called, and which is time."""
