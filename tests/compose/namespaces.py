"""Runs the services of a Compose file without Docker: each in a network namespace and a mount namespace."""

import ctypes
import os
import re
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

from tests.support import ROOT, need, unavailable

CLONE_NEWNET = 0x40000000


def ip(*arguments):
    subprocess.run(["ip", *arguments], check=True, capture_output=True)


def with_defaults(text):
    return re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", text)


class Project:
    def __init__(self, compose, programs, folder):
        need("ip")
        if subprocess.run([need("unshare"), "--net", "--mount", "true"], capture_output=True).returncode:
            unavailable("making namespaces needs privileges that this user lacks")
        self.services = compose["services"]
        self.networks = list(compose["networks"])
        self.programs, self.folder = programs, folder
        self.processes = {}
        self.addresses = {}  # by service and network
        self._made = []
        self._hosts = count(2)

    def __enter__(self):
        self._switch = self._namespace("switch")
        for index, network in enumerate(self.networks):
            ip("-n", self._switch, "link", "add", network, "up", "type", "bridge")
            ip("-n", self._switch, "address", "add", f"10.77.{index}.1/24", "dev", network)
        self._client = ThreadPoolExecutor(1, initializer=self._enter_switch)
        return self

    def __exit__(self, *_):
        for name in list(self.processes):
            self.stop(name)
        self._client.shutdown()
        for namespace in self._made:
            ip("netns", "delete", namespace)

    def _namespace(self, name):
        namespace = f"zonectl-{os.getpid()}-{name}"
        if namespace not in self._made:
            ip("netns", "add", namespace)
            self._made.append(namespace)
            ip("-n", namespace, "link", "set", "lo", "up")
        return namespace

    def _enter_switch(self):
        with Path("/run/netns", self._switch).open() as handle:
            assert ctypes.CDLL(None).setns(handle.fileno(), CLONE_NEWNET) == 0

    def from_outside(self, function, *arguments):
        """Call it where a published port's proxy would be."""
        return self._client.submit(function, *arguments).result()

    def connect(self, name, network):
        """Each time at a new address."""
        host, namespace = next(self._hosts), self._namespace(name)
        address = self.addresses[name, network] = f"10.77.{self.networks.index(network)}.{host}"
        ip(
            "-n",
            self._switch,
            "link",
            "add",
            f"v{host}",
            "up",
            "master",
            network,
            "type",
            "veth",
            "peer",
            network,
            "netns",
            namespace,
        )
        ip("-n", namespace, "address", "add", f"{address}/24", "dev", network)
        ip("-n", namespace, "link", "set", network, "up")
        self._write_hosts()

    def disconnect(self, name, network):
        ip("-n", self._namespace(name), "link", "delete", network)
        del self.addresses[name, network]
        self._write_hosts()

    def _write_hosts(self):
        """As with Docker's DNS, a service knows the names of those that share a network with it."""
        for name in self.services:
            lines = ["127.0.0.1 localhost"]
            for (other, network), address in self.addresses.items():
                if (name, network) in self.addresses:
                    listed = self.services[other]["networks"]
                    aliases = listed[network].get("aliases", []) if isinstance(listed, dict) else []
                    lines.append(" ".join([address, other, *aliases]))
            (self.folder / f"{name}.hosts").write_text("\n".join(lines) + "\n")

    def _inside(self, name, command):
        service = self.services[name]
        script = ["set -e", f"mount --bind {self.folder}/{name}.hosts /etc/hosts", "mount -t tmpfs srv /srv"]
        for volume in service.get("volumes", ()):
            source, target = volume.split(":")[:2]
            if source.startswith("."):
                script.append(f"install -D {ROOT / source} {target}")
            else:
                (self.folder / source).mkdir(exist_ok=True)
                script += [f"mkdir -p {target}", f"mount --bind {self.folder / source} {target}"]
        script += ["cd /srv", 'exec "$@"']
        return {
            "args": [
                "ip",
                "netns",
                "exec",
                self._namespace(name),
                "sh",
                "-c",
                "; ".join(script),
                "sh",
                *command,
            ],
            "env": {
                "PATH": f"{self.programs}:/usr/sbin:/usr/bin:/sbin:/bin",
                **service.get("environment", {}),
            },
        }

    def start(self, name, entry_point=()):
        for network in self.services[name]["networks"]:
            self.connect(name, network)
        command = [*entry_point, *shlex.split(with_defaults(self.services[name]["command"]))]
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(
                **self._inside(name, command), stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def stop(self, name):
        process = self.processes.pop(name)
        process.terminate()
        try:
            process.wait(20)
        finally:
            process.kill()
        for service, network in list(self.addresses):
            if service == name:
                self.disconnect(name, network)
        return process.returncode

    def exec(self, name, *command):
        return subprocess.run(**self._inside(name, command), capture_output=True, text=True, timeout=60)

    def healthy(self, name):
        form, *command = self.services[name]["healthcheck"]["test"]
        assert form == "CMD"
        return self.exec(name, *command).returncode == 0

    def logs(self):
        return "\n".join(f"{path.name}:\n{path.read_text()}" for path in sorted(self.folder.glob("*.log")))
