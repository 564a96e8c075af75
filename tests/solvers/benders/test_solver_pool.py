"""The tasks take turns at Python, and are in HiGHS side by side."""

import threading
import time

import pytest

from flextool_xl.solvers.benders.solver_pool import SolverPool, Stuck
from flextool_xl.solvers.control import Control
from flextool_xl.solvers.highs import QuietHighs


class Meeting(QuietHighs):
    """Solves only once another one is solving too."""

    def __init__(self, barrier):
        super().__init__()
        self.barrier = barrier
        self.addVar(0, 1)

    def run(self):
        self.barrier.wait(timeout=30)
        return super().run()


def test_only_highs_runs_side_by_side():
    pool, barrier, in_python, most = SolverPool(Control(cores=2)), threading.Barrier(2), set(), []

    def work(k):
        in_python.add(k)
        time.sleep(0.01)  # lets go of Python's lock, as NumPy does
        most.append(len(in_python))
        in_python.remove(k)

    def task(k):
        work(k)
        solved = pool.solve(Meeting(barrier))
        work(k)
        return k, solved

    assert pool.map(task, range(4)) == [(k, True) for k in range(4)]
    assert most == [1] * 8


def test_a_task_that_fails_in_highs_leaves_the_pool_usable():
    class Failing(QuietHighs):
        def run(self):
            raise Stuck

    pool = SolverPool(Control(cores=2))
    with pytest.raises(Stuck):
        pool.map(lambda _: pool.solve(Failing()), range(4))
    assert pool.map(abs, [-1, -2]) == [1, 2]
