"""A document as a workbook. It knows no analysis."""
