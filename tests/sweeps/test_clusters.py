"""The clusters that run sweeps: their start, their end, and workers that die."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress

import numpy as np
import psutil
import pytest
from distributed import Client
from members import member
from sweeping import BEAM, SAME, column, table, threaded

import femshell as fs
from femshell.sweeps import cluster, dispatch, local, sweep, task


def until(condition):
    """The limit only ends a test that would otherwise hang."""
    for _ in range(2400):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never happened")


@contextmanager
def process(*arguments, **options):
    """Python, which is killed at the end with whatever it has started."""
    with subprocess.Popen([sys.executable, *map(str, arguments)], text=True, **options) as started:
        try:
            yield started
        finally:
            with suppress(psutil.NoSuchProcess):
                for each in [*psutil.Process(started.pid).children(recursive=True), started]:
                    each.kill()


def test_a_worker_of_another_release_is_refused(address, monkeypatch):
    monkeypatch.setattr(task, "CODE", "0.0.1")
    with pytest.raises(fs.InputError, match=r"has femshell 0\.0\.1"):
        sweep(BEAM, {"member.length": [60]}, method="beam", scheduler=address)


def test_a_scheduler_that_does_not_answer_is_one_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours, pytest.raises(fs.InputError, match="No Dask scheduler answers"):
        ours.bind(("127.0.0.1", 0))
        sweep(BEAM, {"member.length": [60]}, method="beam", scheduler=f"127.0.0.1:{ours.getsockname()[1]}")


def test_a_scheduler_without_workers_is_not_waited_on_for_ever(monkeypatch):
    monkeypatch.setattr(dispatch, "WORKERLESS_SECONDS", 0.3)
    with threaded(0) as empty, pytest.raises(fs.AnalysisError, match="dask worker"):
        sweep(BEAM, {"member.length": [60]}, method="beam", scheduler=empty.scheduler_address)


def test_every_row_arrives_when_one_of_two_real_workers_is_killed(tmp_path):
    quiet = {"cwd": tmp_path, "stderr": subprocess.DEVNULL}
    where = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    where += ["--scheduler-file", file := tmp_path / "scheduler.json"]
    lengths = list(range(100, 250, 2))
    with ExitStack() as stack:
        stack.enter_context(process("-m", "dask", "scheduler", "--port", 0, *where, **quiet))
        own = ["--nthreads", 1, "--no-nanny", "--local-directory", tmp_path]
        workers = [stack.enter_context(process("-m", "dask", "worker", *own, *where, **quiet)) for _ in range(2)]
        until(file.exists)
        client = stack.enter_context(Client(scheduler_file=str(file), set_as_default=False))
        until(lambda: len(client.nthreads()) == 2)
        pids = client.run(os.getpid)

        def kill_a_busy_one(stage):
            if "cases done" in stage and all(worker.poll() is None for worker in workers):
                for name in [name for name, tasks in client.processing().items() if tasks][:1]:
                    (victim := next(worker for worker in workers if worker.pid == pids[name])).kill()
                    victim.wait()

        options = {"method": "galerkin", "scheduler": client.scheduler.address, "progress": kill_a_busy_one}
        found = sweep(BEAM, {"member.length": lengths}, **options)
        assert len(client.nthreads()) == 1
    assert (column(found, "member.length"), set(column(found, "status"))) == (lengths, {"ok"})
    assert np.all(np.diff(column(found, "factor")) < 0)
    assert found.rows[70]["factor"] == pytest.approx(fs.theory.galerkin(fs.load(BEAM)).factor, rel=SAME)


@pytest.mark.study
def test_a_local_cluster_needs_no_main_guard_and_dies_with_a_killed_script(address, tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import sys\nfrom femshell.sweeps import sweep\nprint('started', flush=True)\n"
        "def pause(stage):\n    if 'cases done' in stage:\n        print('paused', flush=True)\n        input()\n"
        "sweep(sys.argv[1], {'member.length': [60, 90]}, method='galerkin', out='out', jobs=1, progress=pause)\n"
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with process(script, BEAM, cwd=tmp_path, **pipes) as started:
        assert [started.stdout.readline() for _ in range(2)] == ["started\n", "paused\n"]
        (worker,) = (parent := psutil.Process(started.pid)).children()
        listening = [c.laddr.ip for p in (parent, worker) for c in p.net_connections() if c.status == "LISTEN"]
        assert listening == ["127.0.0.1"] * 2
        started.kill()
        until(lambda: has_ended(worker))
        assert started.stderr.read() == ""
    found = sweep(BEAM, {"member.length": [60, 90]}, method="galerkin", out=tmp_path / "out", scheduler=address)
    assert (found.reused, column(found, "status")) == (1, ["ok", "ok"])


def has_ended(worker):
    try:
        return worker.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_local_workers_share_the_cores(monkeypatch):
    monkeypatch.setattr(local, "CPU_COUNT", 8)
    monkeypatch.setenv("NUMBA_NUM_THREADS", "8")
    assert [local.worker_environment(jobs)["NUMBA_NUM_THREADS"] for jobs in (2, 8, 16)] == ["4", "1", "1"]


@pytest.mark.study
def test_a_case_that_kills_its_workers_is_the_only_one_to_fail(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "import os\nfrom femshell.theory import METHODS, galerkin\n"
        "METHODS['galerkin'] = lambda model: os._exit(9) if model.member.length == 80 else galerkin(model)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    found = sweep(BEAM, {"member.length": "60:100:5"}, method="galerkin", jobs=2)
    assert {row["member.length"]: row["reason"] for row in found.rows if row["reason"]} == {80: dispatch.KILLED}


@pytest.mark.study
def test_two_workers_compile_each_kernel_once(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(
        "from numba.core.caching import FunctionCache as Cache\nsave = Cache.save_overload\n"
        "def noted(self, signature, data):\n"
        f"    with open({str(tmp_path / 'compiled')!r}, 'a') as log:\n"
        "        print(self._py_func.__module__, self._name, signature, file=log)\n"
        "    save(self, signature, data)\nCache.save_overload = noted\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    assert column(sweep(member(size=150), {"member.length": [3000, 4000]}, jobs=2), "status") == ["ok", "ok"]
    compiled = (tmp_path / "compiled").read_text().splitlines()
    assert len(compiled) == len(set(compiled)) > 0


@pytest.mark.study
def test_ctrl_c_ends_the_command_and_its_workers_with_one_message(tmp_path):
    options = ["--vary", "member.length=60:3000:1", "--method", "galerkin", "--jobs", 1]
    with process("-m", "femshell", "sweep", BEAM, *options, cwd=tmp_path, stderr=subprocess.PIPE) as started:
        next(line for line in started.stderr if "cases done" in line)
        (worker,) = psutil.Process(started.pid).children()
        started.send_signal(signal.SIGINT)
        (message,) = [line for line in started.stderr if not line.endswith("...\n")]
        assert (started.wait(), has_ended(worker)) == (1, True)
    assert "resume" in message
    assert {row["status"] for row in table(tmp_path / "w12x50.sweep/sweep.csv")} == {"ok", "pending"}
