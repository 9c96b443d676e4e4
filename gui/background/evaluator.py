"""The project's results, kept up to date in the background."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from analysis.project.evaluation.graph import evaluate
from analysis.project.evaluation.memo import Key, Memo, Task
from analysis.project.evaluation.results import Results
from analysis.project.model import Project
from gui.background.jobs import Jobs

PAUSE = 400  # ms between two looks at the results, while many are arriving


class Evaluator(QObject):
    changed = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._jobs, self.memo = jobs, Memo()
        self._started: dict[Key, Task] = {}
        self._selected: int | None = None
        self.results = Results(project=Project())
        self.is_paused = False
        self._later = QTimer(self, singleShot=True, interval=PAUSE)
        self._later.timeout.connect(self._look)
        jobs.cancelled.connect(self._pause)

    def forget(self) -> None:
        """For another project, whose keys mean other things."""
        self.memo, self._started = Memo(), {}

    def follow(self, project: Project, selected: int | None) -> None:
        """The work for the `selected` run comes first."""
        self._selected, self.is_paused = selected, False
        self._evaluate(project)

    def resume(self) -> None:
        self.is_paused = False
        self._look()

    def _look(self) -> None:
        self._evaluate(self.results.project)
        self.changed.emit()

    def _evaluate(self, project: Project) -> None:
        self._later.stop()
        self.results = evaluate(project, self.memo)
        wanted = {task.key: task for task in self.memo.pending if not self.is_paused}
        for key in self._started.keys() - wanted.keys():
            self._jobs.drop(key)
        with self._jobs.batch():
            for key, task in wanted.items():
                if key not in self._started or self._started[key].arguments != task.arguments:
                    is_urgent = key[1:] == (self._selected,)
                    self._jobs.submit(
                        key, task.label, task.work, partial(self._arrived, task), is_urgent, portable=task.portable
                    )
        self._started = wanted

    def _arrived(self, task: Task, result: object) -> None:
        self.memo.keep(task, result)
        self._started.pop(task.key, None)
        if not self._started or task.key[1:] == (self._selected,):
            self._look()
        elif not self._later.isActive():
            self._later.start()

    def _pause(self) -> None:
        self.is_paused, self._started = True, {}
        self._look()
