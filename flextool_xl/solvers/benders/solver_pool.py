"""Solves many small programs side by side. HiGHS lets go of Python's lock, so threads are enough."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

import highspy

from ...model.core.program import Program
from ..control import Cancelled, Control
from ..highs import has_optimum, limit_iterations, load

T = TypeVar("T")
R = TypeVar("R")

_PRIMAL_IF_FEASIBLE, _DEVEX, _EQUILIBRATE = 0, 1, 2
_ROUGH = 1e-3
_LONG_SOLVE = 60_000  # entries from which one solve could run on too long after a cancel
_LARGE = 100_000  # entries from which exact edge weights and scaling pay, from a cold start
_DENSE_UPDATES = 50_000  # entries from which it pays to factorise the basis more often, from a warm start


class Stuck(Exception):
    """These windows lead no further."""


class _Turns:
    """Only one task runs Python at a time, while the others are in HiGHS or asleep.

    NumPy lets go of Python's lock in nearly every call. Two tasks would hand it back and forth all the time,
    which takes longer than the calls do.
    """

    def __init__(self) -> None:
        self._lock, self._holder = threading.Lock(), 0

    def take(self, task: Callable[[T], R], item: T) -> R:
        self._acquire()
        try:
            return task(item)
        finally:
            self._release()

    @contextmanager
    def given_up(self) -> Iterator[None]:
        if has_turn := self._holder == threading.get_ident():
            self._release()
        try:
            yield
        finally:
            if has_turn:
                self._acquire()

    def _acquire(self) -> None:
        self._lock.acquire()
        self._holder = threading.get_ident()

    def _release(self) -> None:
        self._holder = 0
        self._lock.release()


class SolverPool:
    """Tasks never see each other's results, so these do not depend on the number of cores."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._stop = threading.Event()
        self._turns = _Turns()
        self.share = self._goal = 0.0  # of the work
        self._doing = ""
        self.iterations = 0

    def begin(self, doing: str, part: float) -> None:
        """Announce that the next `map` will do this part of the work that is left."""
        self._doing, self._goal = doing, self.share + part * (1 - self.share)

    def map(self, task: Callable[[T], R], items: Iterable[T], part: float = 1) -> list[R]:
        """Does that part of the announced work that is left.

        Only the calling thread reports progress and looks for a cancel, which ends the pool.
        """
        start = self.share
        threads = ThreadPoolExecutor(max(self._control.cores, 1))
        try:
            futures = [threads.submit(self._turns.take, task, item) for item in items]
            while True:
                done, waiting = wait(futures, timeout=0.1, return_when=FIRST_EXCEPTION)
                self._control.stop_if_cancelled()
                self.share = start + part * (self._goal - start) * len(done) / max(len(futures), 1)
                self._control.report(self.share, self._doing)
                if not waiting or any(future.exception() for future in done):
                    return [future.result() for future in futures]
        except Stuck:
            raise
        except BaseException:
            self._stop.set()
            raise
        finally:
            threads.shutdown(wait=False, cancel_futures=True)  # a window under way ends by itself

    def call(self, task: Callable[[], R]) -> R:
        """One task, while a cancel is still heard."""
        return self.map(lambda _: task(), [None])[0]

    def load(self, program: Program, *, presolve: bool = False, warm: bool = False) -> highspy.Highs:
        """On a few days, presolve, scaling and exact edge weights cost more than they save."""
        highs, entries = load(program), len(program.entry_value)
        is_short = warm or entries < _LARGE
        if is_short:
            highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        if not presolve:
            highs.setOptionValue("presolve", "off")
            highs.setOptionValue("simplex_scale_strategy", 0 if is_short else _EQUILIBRATE)
            highs.setOptionValue("simplex_strategy", _PRIMAL_IF_FEASIBLE)
            if warm and entries > _DENSE_UPDATES:
                highs.setOptionValue("simplex_update_limit", 200)
        if presolve or entries > _LONG_SOLVE:
            highs.cbSimplexInterrupt.subscribe(self._look_up)
            highs.cbIpmInterrupt.subscribe(self._look_up)
        return highs

    def solve(self, highs: highspy.Highs) -> bool:
        """Whether there is an optimum. False means infeasible or unbounded. Raises Stuck."""
        if not self._run(highs):
            self.solve_with_care(highs)
        return has_optimum(highs)

    def solve_roughly(self, highs: highspy.Highs) -> bool:
        """Whether HiPO came near an optimum."""
        if highs.setOptionValue("solver", "hipo") != highspy.HighsStatus.kOk:
            return False
        highs.setOptionValue("run_crossover", "off")
        highs.setOptionValue("hipo_ordering", "amd")  # trying the others too takes a third of the time
        highs.setOptionValue("kkt_tolerance", _ROUGH)
        return self._run(highs) and has_optimum(highs)

    def solve_with_care(self, highs: highspy.Highs) -> None:
        """Start again, with all of HiGHS's own precautions against numerical trouble."""
        highs.clearSolver()
        highs.setOptionValue("presolve", "on")
        highs.setOptionValue("simplex_scale_strategy", _EQUILIBRATE)
        if not self._run(highs):
            highs.clearSolver()
            highs.setOptionValue("solver", "ipx")
            has_verdict = self._run(highs)
            highs.setOptionValue("solver", "simplex")
            if not has_verdict:
                raise Stuck

    def _run(self, highs: highspy.Highs) -> bool:
        """Whether HiGHS came to a verdict."""
        limit_iterations(highs)
        with self._turns.given_up():
            highs.run()
        if self._stop.is_set():
            raise Cancelled
        self.iterations += max(highs.getInfo().simplex_iteration_count, 0)
        status = highspy.HighsModelStatus
        return has_optimum(highs) or highs.getModelStatus() in (status.kInfeasible, status.kUnbounded)

    def _look_up(self, event: Any) -> None:
        if self._stop.is_set():
            event.interrupt()
