"""A real SLURM of one node, in a network namespace of its own that has nothing but loopback."""

import contextlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from .program import BIN, MPI_ENV, PATIENCE, wait_until

PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"
_COMMANDS = ["unshare", "nsenter", "ip", "mungekey", "munged", "slurmctld", "slurmd", "sbatch"]

# cred_expire sets how long a requeued job must wait: two minutes by default.
_CONFIGURATION = """
ClusterName=stochres
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=usual Nodes=localhost Default=YES
PartitionName=special Nodes=localhost
"""


def obstacle():
    """Why no SLURM can be started here, or None."""
    if missing := [name for name in _COMMANDS if not shutil.which(name, path=PATH)]:
        return f"a test SLURM needs {', '.join(missing)}"
    if os.geteuid() != 0:
        return "a test SLURM needs root"
    trial = subprocess.run(["unshare", "--net", "true"], capture_output=True, text=True, check=False)
    return f"a test SLURM needs a network namespace: {trial.stderr.strip()}" if trial.returncode else None


class Slurm:
    def __init__(self, cleanup: contextlib.ExitStack):
        self._cleanup = cleanup
        # Not under pytest's folder: the path of a socket must be short, and munged wants it open to all.
        self._folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        self._folder.chmod(0o755)
        configuration = self._folder / "slurm.conf"
        configuration.write_text(_CONFIGURATION.format(folder=self._folder))
        foreign = ("SLURM_", "SBATCH_", "STOCHRES_")
        self._env = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        self._env |= MPI_ENV | {"PATH": PATH, "SLURM_CONF": str(configuration), "STOCHRES_BUILD": str(BIN.parent)}
        self._enter = self._open_namespace()
        self._start_daemons()
        cleanup.callback(self.cancel_all)

    def __call__(self, *command, cwd=None, env=None, status=0):
        """Runs a command where it can reach this SLURM, and returns its standard output."""
        done = subprocess.run(
            [*self._enter, *map(str, command)],
            cwd=cwd,
            env=self._env | (env or {}),
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=False,
        )
        assert status is None or done.returncode == status, f"{command} exited {done.returncode}:\n{done.stderr}"
        return done.stdout.strip()

    def job(self, job):
        """The fields of `scontrol show job`, such as JobState and Restarts."""
        words = self("scontrol", "--oneliner", "show", "job", job).split()
        return dict(word.split("=", 1) for word in words if "=" in word)

    def wait_for_empty_queue(self):
        wait_until(lambda: not self("squeue", "--noheader"), "an empty queue", every=0.2)

    def cancel_all(self):
        self("scancel", "--user=root")
        self.wait_for_empty_queue()

    def _open_namespace(self):
        # SLURM cannot resolve its own address unless the interface has one besides 127.0.0.1.
        script = "ip link set lo up && ip address add 127.0.0.2/8 dev lo && hostname localhost && echo up && exec cat"
        holder = self._cleanup.enter_context(
            subprocess.Popen(
                ["unshare", "--net", "--uts", "sh", "-c", script],
                env=self._env,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
            )
        )
        assert holder.stdout.readline() == b"up\n", "loopback could not be set up"
        return ["nsenter", f"--net=/proc/{holder.pid}/ns/net", f"--uts=/proc/{holder.pid}/ns/uts"]

    def _start_daemons(self):
        key, socket = self._folder / "munge.key", self._folder / "munge.socket"
        self("mungekey", "--create", f"--keyfile={key}")
        files = [f"--{name}-file={self._folder}/munge.{name}" for name in ("key", "pid", "seed")]
        self._daemon("munged", "--foreground", "--origin=127.0.0.1", f"--socket={socket}", *files)
        wait_until(socket.exists, "munged")
        self._daemon("slurmctld", "-D")
        self._daemon("slurmd", "-D", "-N", "localhost")
        try:
            wait_until(lambda: self("sinfo", "-h", "-o", "%T", status=None) == "idle", "an idle node", 60, every=0.2)
        except AssertionError as error:
            raise AssertionError("\n".join(log.read_text() for log in self._folder.glob("*.log"))) from error

    def _daemon(self, *command):
        with (self._folder / f"{command[0]}.log").open("wb") as log:
            daemon = subprocess.Popen(
                [*self._enter, *command], env=self._env, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        self._cleanup.callback(daemon.wait)
        self._cleanup.callback(daemon.terminate)
