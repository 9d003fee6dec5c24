"""A user's folder, driven through the real commands."""

import contextlib
import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent
SMALL = {
    "campaign": "small",
    "waves": {"realizations": 16, "wavelengths": 32, "order": 3, "periods": 20, "chunk_size": 8},
    "response": {
        "model": "command",
        "command": [sys.executable, "ship.py", "{amplitude}", "{length}"],
    },
    "sampling": {"initial": 3, "budget": 4},
}


def merged(base, changes):
    return base | {
        key: merged(base.get(key, {}), value) if isinstance(value, dict) else value
        for key, value in changes.items()
    }


def wait_for(condition, seconds=240, pause=0.02):
    """A costly condition is asked less often, to leave the cores to what is awaited."""
    deadline, asked = time.monotonic() + seconds, time.monotonic()
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(max(pause, min(4 * (time.monotonic() - asked), 0.2)))
        asked = time.monotonic()
    return found


def heed_terminal_signals():
    """A shell starts its background jobs with SIGINT ignored, and nohup does so with SIGHUP."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


class Project:
    def __init__(self, folder):
        self.folder, self.environment = folder, dict(os.environ)
        self.drivers = []
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(__file__).with_name("ship.py"), folder)
        self.configure()

    def configure(self, **changes):
        self.config = merged(SMALL, changes)
        (self.folder / "config.yaml").write_text(yaml.safe_dump(self.config))

    def without_mpi(self):
        """Ranks are then forked, which spares each wave job some seconds of loading."""
        self.environment["MPI4PY_LIBMPI"] = "/nowhere/libmpi.so"
        return self

    @property
    def results(self):
        return self.folder / "results" / self.config["campaign"]

    def start(self, *options, command=None):
        """Start `snakemake` from the checkout, as the leader of its own process group."""
        command = command or [
            *(BIN / "snakemake", *options, "--directory", self.folder),
            *("--configfile", self.folder / "config.yaml"),
        ]
        log = self.folder / f"driver-{len(self.drivers)}.log"
        with log.open("w") as output:
            driver = subprocess.Popen(
                command,
                cwd=ROOT,
                env=self.environment,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                preexec_fn=heed_terminal_signals,
            )
        driver.log = log
        self.drivers.append(driver)
        return driver

    def finish(self, driver, succeeds=True):
        code = driver.wait(600)
        output = driver.log.read_text()
        assert (code == 0) == succeeds, output
        assert "Traceback" not in output, output
        return output

    def run(self, *options, succeeds=True):
        return self.finish(self.start(*options), succeeds)

    def rolltail(self, *arguments, succeeds=True):
        done = subprocess.run(
            [BIN / "rolltail", *arguments],
            cwd=self.folder,
            env=self.environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=600,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        assert "Traceback" not in done.stdout, done.stdout
        return done.stdout

    def status(self):
        return json.loads(self.rolltail("status", "config.yaml", "--json"))

    def summary(self):
        return json.loads((self.results / "summary.json").read_text())

    def rows(self):
        with (self.results / "samples.csv").open() as file:
            return list(csv.DictReader(file))

    def calls(self, event):
        """The samples of this campaign for which the simulator logged `start` or `end`."""
        log = self.folder / "calls.log"
        lines = [line.split() for line in log.read_text().splitlines()] if log.exists() else []
        return sorted(int(line[2]) for line in lines if line[:2] == [event, self.results.name])

    def written(self, pattern):
        """Each file with its identity, which an atomic rewrite changes."""
        stats = {path: path.stat() for path in self.results.glob(pattern)}
        return {path: (stat.st_ino, stat.st_mtime_ns) for path, stat in stats.items()}

    def end_drivers(self):
        for driver in self.drivers:
            if driver.poll() is None:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(driver.pid, signal.SIGKILL)
                driver.wait()
        (self.folder / "hold").unlink(missing_ok=True)
