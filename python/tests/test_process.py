"""The child processes, under threads, forks and signals."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mis_solve as ms
from mis_solve._process import POOL

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs fork, signals and named pipes")


def cheapest(seed):
    """The optimum is planted: a permutation of zeros among costs above 0."""
    rng = np.random.default_rng(seed)
    costs, planted = 1 + rng.random((40, 40)), rng.permutation(40)
    costs[np.arange(40), planted] = 0
    return ms.assign(costs).columns.tolist() == planted.tolist()


@pytest.fixture
def endless(tmp_path):
    """A file whose reading never ends. Opening it for writing returns once a child is reading it."""
    os.mkfifo(tmp_path / "endless.csv")
    return tmp_path / "endless.csv"


def while_child_reads(path, act):
    def wait_and_act():
        with open(path, "w"):
            act()
            finished.wait()

    finished = threading.Event()
    thread = threading.Thread(target=wait_and_act)
    thread.start()
    try:
        ms.solve(path, output=path.with_suffix(".sol"))
    finally:
        finished.set()
        thread.join()


def test_calls_share_one_child():
    POOL.close()
    assert all(map(cheapest, range(5))) and len(POOL.children) == 1


def test_threads():
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(cheapest, range(100)))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_of_processes(method):
    assert cheapest(0)
    children = set(POOL.children)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert all(pool.map(cheapest, range(20)))
        assert pool.apply(ms.assign, ([[2, 1]],)).weight == 1
    assert cheapest(1) and POOL.children == children


def test_ctrl_c_stops_a_solve_and_leaves_no_file(endless):
    POOL.close()
    with pytest.raises(KeyboardInterrupt):
        while_child_reads(endless, lambda: signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))
    assert not POOL.children and list(endless.parent.iterdir()) == [endless]
    assert cheapest(0)


def test_a_child_that_dies_is_an_exception(endless):
    POOL.close()
    with pytest.raises(ms.ProcessError, match="by signal 9"):
        while_child_reads(endless, lambda: next(iter(POOL.children)).process.kill())
    assert cheapest(0)


def test_an_idle_child_that_died_is_replaced():
    assert cheapest(0)
    for child in POOL.children:
        child.process.kill()
        child.process.wait()
    assert cheapest(1)


FORKS_AND_WAITS = """
import os, sys, threading, mis_solve
threading.Thread(target=mis_solve.solve, args=[sys.argv[1]], daemon=True).start()
sys.stdin.readline()
if os.fork() == 0:
    sys.stdin.readline()
    os._exit(0)
os.kill(os.getpid(), 9) if sys.argv[2] == "killed" else sys.exit()
"""


@pytest.mark.parametrize("ending", ["killed", "exits"])
def test_no_child_outlives_the_interpreter(endless, ending):
    """Not even while a fork of the interpreter lives on. The child has ended once nobody reads the file."""
    import select

    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", FORKS_AND_WAITS, endless, ending]
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, env=environment) as parent:
        with open(endless, "w") as file:
            parent.stdin.write(b"\n")
            parent.wait()
            poller = select.poll()
            poller.register(file, select.POLLERR)
            assert poller.poll(60_000)
