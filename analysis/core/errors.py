"""Errors whose text is fit to show to a user."""

from dataclasses import dataclass


class BasinlabError(ValueError):
    """Something the user can mend; the message says what."""


class InputError(BasinlabError):
    """Input that cannot be used: the file (`source`), the `place` in it, and the `cause`."""

    def __init__(self, cause: str, source: str = "", place: str = "") -> None:
        super().__init__(cause, source, place)
        self.cause = cause
        self.source = source
        self.place = place

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.source, self.place) if part)
        return f"{where}: {self.cause}" if where else self.cause

    def within(self, source: str, place: str = "") -> "InputError":
        """The same error, told from further out: its file, and the larger place that holds it."""
        return type(self)(self.cause, source, ", ".join(part for part in (place, self.place) if part))


@dataclass(frozen=True)
class Failure:
    """An input that gave no result. It travels beside the results, so that it stops nothing."""

    source: str
    reason: str

    @classmethod
    def of(cls, source: str, error: Exception) -> "Failure":
        if isinstance(error, InputError) and error.source:
            return cls(source, str(error))
        return cls(source, f"{source}: {explain(error)}")

    def to_dict(self) -> dict[str, str]:
        return {"source": self.source, "reason": self.reason}


def explain(error: Exception) -> str:
    """One line for a user about any exception."""
    if isinstance(error, BasinlabError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory for this input."
    return f"Basinlab met a fault of its own ({type(error).__name__}: {error}). Please report it with the input."
