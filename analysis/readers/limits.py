"""How much a file may hold. These are far above real use; past them a file is refused before it fills the memory."""

from analysis.core.errors import InputError

FILE_BYTES = 2 * 1024**3
UNPACKED_BYTES = 2 * 1024**3  # of the numbers in an HDF5 or MATLAB file
PROJECT_BYTES = 16 * 1024**3  # unpacked
WORKBOOK_BYTES = 1024**3  # unpacked
CELLS = 30_000_000  # in the rectangle that a sheet spans
CHANNELS = 5000
LINE_CHARACTERS = 1_000_000


def check(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(f"it has {amount:,.0f} {what}; the limit is {limit:,}. Split it, or export less.")
