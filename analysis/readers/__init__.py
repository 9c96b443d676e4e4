"""Files to records."""

from analysis.readers.options import ImportOptions
from analysis.readers.registry import read_records

__all__ = ["ImportOptions", "read_records"]
