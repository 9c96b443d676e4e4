"""Undo and redo. A project is immutable, so a step back is just an earlier one."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from analysis.project.model import Project

DEPTH = 200


@dataclass(frozen=True)
class History:
    present: Project = field(default_factory=Project)
    past: tuple[Project, ...] = ()
    future: tuple[Project, ...] = ()
    action: object = None  # that made the present

    def edited(self, project: Project, action: object = None) -> "History":
        """Edits that follow one another in one `action`, such as opening a folder, are one step."""
        if project == self.present:
            return self
        continues = action is not None and action == self.action
        return History(project, self.past if continues else (*self.past, self.present)[-DEPTH:], (), action)

    def undone(self) -> "History":
        return History(self.past[-1], self.past[:-1], (self.present, *self.future)) if self.past else self

    def redone(self) -> "History":
        return History(self.future[0], (*self.past, self.present), self.future[1:]) if self.future else self

    def amended(self, change: Callable[[Project], Project]) -> "History":
        """With a change that is no edit and cannot be undone, such as a record growing."""
        past, future = (tuple(map(change, each)) for each in (self.past, self.future))
        return replace(self, present=change(self.present), past=past, future=future)
