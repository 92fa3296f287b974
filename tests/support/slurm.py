"""A real SLURM of three nodes on this machine.

Each node has its own network, host name, shared memory and temporary folder. A bridge joins them to a login node, which
runs the controller. No namespace has a route to anywhere else.
"""

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from .program import BIN, MPI_ENV, PATIENCE, wait_until

PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"
NODES = ["node1", "node2", "node3"]
_ADDRESSES = {name: f"10.213.0.{number}" for number, name in enumerate(["login", *NODES], 1)}
_COMMANDS = ["unshare", "nsenter", "ip", "mungekey", "munged", "slurmctld", "slurmd", "sbatch"]
_UNSHARE = ["unshare", "--net", "--uts", "--ipc", "--mount"]

# cred_expire sets how long a requeued job must wait: two minutes by default.
_CONFIGURATION = """
ClusterName=stochres
SlurmctldHost=login
SlurmUser=root
AuthInfo=socket={local}/munge.socket,cred_expire=5
StateSaveLocation={local}
SlurmdSpoolDir={local}/spool
SlurmctldPidFile={local}/slurmctld.pid
SlurmdPidFile={local}/slurmd.pid
TmpFS={local}
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
SlurmdTimeout=12
MessageTimeout=5
ReturnToService=2
NodeName=node[1-3] CPUs=2
PartitionName=usual Nodes=ALL Default=YES
PartitionName=special Nodes=ALL
"""


def obstacle():
    """Why no SLURM can be started here, or None."""
    if missing := [name for name in _COMMANDS if not shutil.which(name, path=PATH)]:
        return f"a test SLURM needs {', '.join(missing)}"
    if os.geteuid() != 0:
        return "a test SLURM needs root"
    bridge = [*_UNSHARE, shutil.which("ip", path=PATH), "link", "add", "eth0", "type", "bridge"]
    trial = subprocess.run(bridge, capture_output=True, text=True, check=False)
    return f"a test SLURM needs namespaces and a bridge: {trial.stderr.strip()}" if trial.returncode else None


class Slurm:
    """`local` is a folder of which each host has its own."""

    def __init__(self, cleanup: contextlib.ExitStack):
        self._cleanup = cleanup
        # Not under pytest's folder: the path of a socket must be short, and munged wants it open to all.
        self._folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        self._folder.chmod(0o755)
        self.local = self._folder / "local"
        self.local.mkdir()
        (self._folder / "slurm.conf").write_text(_CONFIGURATION.format(local=self.local))
        (self._folder / "nsswitch.conf").write_text("passwd: files\ngroup: files\nhosts: files\n")
        hosts = {"localhost": "127.0.0.1"} | _ADDRESSES
        (self._folder / "hosts").write_text("".join(f"{address} {name}\n" for name, address in hosts.items()))
        # What a site would set for every process, and so also for a job that inherits no environment.
        self.site = MPI_ENV | {
            "OMPI_MCA_btl": "self,vader,tcp",
            "OMPI_MCA_btl_tcp_if_include": "eth0",
            "OMPI_MCA_oob_tcp_if_include": "eth0",
            "SLURM_CONF": str(self._folder / "slurm.conf"),
            "TMPDIR": str(self.local),
        }
        foreign = ("SLURM_", "SBATCH_", "SQUEUE_", "STOCHRES_")
        self._env = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        self._env |= self.site | {"PATH": PATH, "STOCHRES_BUILD": str(BIN.parent)}
        self._holders = {host: self._open_namespaces(host) for host in _ADDRESSES}
        self._join_hosts()
        self("mungekey", "--create", f"--keyfile={self._folder}/munge.key")
        for host in _ADDRESSES:
            cleanup.callback(self.lose, host)
            self.start(host)
        self.wait_for_idle_nodes()
        cleanup.callback(self.cancel_all)

    def __call__(self, *command, cwd=None, env=None, status=0, host="login"):
        """Runs a command on a host, and returns its standard output."""
        done = subprocess.run(
            [*self._entering(host, cwd), *map(str, command)],
            env=self._env | (env or {}),
            stdin=subprocess.DEVNULL,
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

    def wait_for_idle_nodes(self):
        try:
            states = ("sinfo", "--noheader", "--partition=usual", "--format=%T %D")
            wait_until(lambda: self(*states, status=None) == "idle 3", "idle nodes", 60, every=0.2)
        except AssertionError as error:
            raise AssertionError("\n".join(log.read_text() for log in self._folder.glob("*.log"))) from error

    def cancel_all(self):
        self("scancel", "--user=root")
        self.wait_for_empty_queue()

    def processes(self, host, name=None):
        """The ids of all that was started on a host, or of those with one name."""
        holder = self._holders[host]
        network, found = Path(f"/proc/{holder}/ns/net").readlink(), []
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if (process / "ns/net").readlink() == network and name in (
                    None,
                    (process / "comm").read_text().strip(),
                ):
                    found.append(int(process.name))
        return [each for each in found if each != holder]

    def lose(self, host):
        """Ends all processes of a host, none of which gets to see the end of another."""
        for number in (signal.SIGSTOP, signal.SIGKILL):
            for process in self.processes(host):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(process, number)

    def start(self, host):
        """The daemons of a host, also of one that was lost."""
        self("find", self.local, "-mindepth", 1, "-delete", host=host)
        files = [f"--{name}-file={self.local}/munge.{name}" for name in ("pid", "seed")]
        socket = self.local / "munge.socket"
        self._daemon(
            host, "munged", "--foreground", f"--socket={socket}", f"--key-file={self._folder}/munge.key", *files
        )
        wait_until(Path(f"/proc/{self._holders[host]}/root{socket}").exists, "munged")
        self._daemon(host, *(["slurmctld", "-D"] if host == "login" else ["slurmd", "-D", "-b", "-N", host]))

    def _entering(self, host, cwd=None):
        # The folder is entered from inside, so that it has its name there.
        namespaces = ["nsenter", f"--target={self._holders[host]}", "--net", "--uts", "--ipc", "--mount"]
        return [*namespaces, "env", f"--chdir={cwd or self._folder}"]

    def _open_namespaces(self, host):
        steps = [
            ["hostname", host],
            ["ip", "link", "set", "lo", "up"],
            *(["mount", "--bind", f"{self._folder}/{name}", f"/etc/{name}"] for name in ("hosts", "nsswitch.conf")),
            *(["mount", "-t", "tmpfs", "-o", "mode=1777", "tmpfs", str(folder)] for folder in ("/dev/shm", self.local)),
            ["echo", "up"],
            ["exec", "cat"],
        ]
        command = [*_UNSHARE, "sh", "-c", " && ".join(map(shlex.join, steps))]
        holder = self._cleanup.enter_context(
            subprocess.Popen(command, env=self._env, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        )
        assert holder.stdout.readline() == b"up\n", f"{host} could not be set up"
        return holder.pid

    def _join_hosts(self):
        self("ip", "link", "add", "eth0", "type", "bridge")
        for node in NODES:
            self("ip", "link", "add", node, "type", "veth", "peer", "name", "eth0", "netns", self._holders[node])
            self("ip", "link", "set", node, "master", "eth0", "up")
        for host, address in _ADDRESSES.items():
            self("ip", "address", "add", f"{address}/24", "dev", "eth0", host=host)
            self("ip", "link", "set", "eth0", "up", host=host)

    def _daemon(self, host, *command):
        with (self._folder / f"{host}-{command[0]}.log").open("ab") as log:
            daemon = subprocess.Popen(
                [*self._entering(host), *command], env=self._env, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        self._cleanup.callback(daemon.wait)
        self._cleanup.callback(daemon.kill)
