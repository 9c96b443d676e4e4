"""Results to tables and figures, and those to a workbook. The window and the command line show the same ones."""

__all__: list[str] = []
