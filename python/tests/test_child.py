import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mescore
from mescore._child import SESSION


def intercept(events):
    return mescore.fit("y ~ 1", {"y": np.arange(100) < events}).params.iloc[0]


def right(events):
    return pytest.approx(np.log(np.divide(events, np.subtract(100, events))), abs=1e-8)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


@pytest.mark.filterwarnings("ignore:.*fork")
def test_forks_and_threads_get_their_own_answers():
    events = range(10, 90)
    assert intercept(5) == right(5)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(intercept, events, 1) == right(events)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(intercept, events)) == right(events)


def test_ctrl_c_cancels_a_long_call(patients):
    # A process that was started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    intercept(5)
    pid = SESSION.child.process.pid
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        mescore.compare("HG ~ .", patients, cv=5, repeats=10_000)
    assert not is_running(pid)
    assert intercept(7) == right(7)


def test_a_child_that_dies_gives_one_error():
    intercept(5)
    SESSION.child.process.kill()
    with pytest.raises(mescore.JavaError, match="next call starts another"):
        intercept(6)
    assert intercept(7) == right(7)


def test_no_child_outlives_a_host_that_is_killed():
    code = (
        "import mescore, os; mescore.fit('y ~ 1', {'y': [0, 1] * 20});"
        "print(mescore._child.SESSION.child.process.pid, flush=True); os.kill(os.getpid(), 9)"
    )
    pid = int(subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE).stdout)
    for _ in range(100):
        time.sleep(0.1 * is_running(pid))
    assert not is_running(pid)


def test_missing_or_old_java_is_named(tmp_path, monkeypatch):
    SESSION.stop()
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(mescore.JavaError, match=r"Java 17 or later.*has none. Install"):
        intercept(5)
    java = tmp_path / "bin" / "java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho 'openjdk version \"1.8.0_392\"' >&2; exit 1\n")
    java.chmod(0o755)
    with pytest.raises(mescore.JavaError, match=r"is Java 8\. Install"):
        intercept(5)


def test_java_options_take_effect_and_their_faults_are_shown(monkeypatch):
    monkeypatch.setenv("JAVA_OPTS", "-Xmx1k")
    with pytest.raises(mescore.JavaError, match="Too small"):
        intercept(5)
    monkeypatch.setenv("JAVA_OPTS", "-Xmx64m")
    with pytest.raises(mescore.MescoreError, match="-Xmx"):
        mescore.fit("x1 ~ .", np.zeros((2_000_000, 6)))
    assert intercept(7) == right(7)
