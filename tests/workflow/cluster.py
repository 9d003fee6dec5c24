"""A private SLURM, with wrappers in front of its clients to inject faults."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import psutil
import yaml

from tests.workflow.project import ROOT, merged

# As release 0.2.0 gave it to users, who keep their copies: nothing in it raises memory.
OLD_PROFILE = {
    "executor": "slurm",
    "jobs": 50,
    "default-resources": {"mem_mb": 2000, "disk_mb": 1000},
    "set-resources": {
        rule: {"launcher": "'srun --mpi=pmix'", "mem_mb_per_cpu": memory, "runtime": runtime}
        for rule, memory, runtime in [
            ("waves", 1000, "30 * attempt"),
            ("simulate", 2000, "120 * attempt"),
        ]
    },
    "slurm-status-command": "squeue",
    "slurm-init-seconds-before-status-checks": 1,
    "latency-wait": 60,
}


def write_profile(project, changes):
    folder = project.folder / "site"
    folder.mkdir(exist_ok=True)
    (folder / "config.yaml").write_text(yaml.safe_dump(merged(OLD_PROFILE, changes)))
    return folder


def solvers_of(sample):
    wanted = {"name": "interFoam", "cwd": str(sample / "case")}
    return [process for process in psutil.process_iter(["name", "cwd"]) if process.info == wanted]


class Cluster:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="slurm-"))  # a socket's path must be short
        self.manage("start")
        self.faults = self.folder / "faults"
        self.faults.mkdir()
        self.path = os.pathsep.join([str(self.faults), f"{self.folder}/bin", os.environ["PATH"]])

    def manage(self, action):
        subprocess.run([ROOT / "scripts/test-slurm", action, self.folder], check=True, timeout=60)

    def end(self):
        self.manage("stop")
        shutil.rmtree(self.folder)

    def ask(self, client, *arguments):
        """The real client, whatever fault is in front of it."""
        command = [self.folder / "bin" / client, *arguments]
        return subprocess.check_output(command, text=True, timeout=60)

    def inject(self, client, script):
        """Put a shell script in the client's place. In it, `real` runs the client as was asked."""
        draft = self.folder / "draft"
        real = f'asked=("$@"); real() {{ {self.folder}/bin/{client} "${{asked[@]}}"; }}'
        draft.write_text(f"#!/bin/bash\nset -o pipefail\n{real}\nfaults={self.faults}\n{script}\n")
        draft.chmod(0o755)
        draft.replace(self.faults / client)

    def mend(self, client):
        (self.faults / client).unlink()

    def jobs(self, rule, sample="", fields="%T %l"):
        """The id and `fields` of every job that the rule has had: state and time allowed."""
        form = f"--format=%i {fields} %k"
        lines = self.ask("squeue", "--noheader", "--all", "--states=all", "--sort=i", form)
        rows = (line.split() for line in lines.splitlines())
        return [row[:-1] for row in rows if re.fullmatch(f"rule_{rule}(_.*{sample})?", row[-1])]
