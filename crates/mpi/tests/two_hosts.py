"""Runs mpirun across two test hosts on this machine: network namespaces, joined by a link with a delay.

Usage, as root on Linux: two_hosts.py MILLISECONDS ARGUMENT...

The delay is one way, and the arguments are mpirun's. It starts on the host `near`; the other is `far`. The link is two
TAP devices with this program between them, since not every kernel has netem. Its traffic is printed at the end.
"""

import fcntl
import os
import queue
import shlex
import struct
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack
from pathlib import Path

ADDRESSES = {"near": "192.0.2.1", "far": "192.0.2.2"}
NAMESPACE = f"domino-{os.getpid()}-"
MOST_FRAME_BYTES = 65000
TUNSETIFF, IFF_TAP, IFF_NO_PI = 0x400454CA, 0x0002, 0x1000

# It takes the place of ssh. Each host has its own name, and finds both in its own /etc/hosts.
ENTER = """#!/bin/sh
host=$1
shift
settle="hostname $host && mount --bind {hosts} /etc/hosts"
exec ip netns exec {namespace}$host unshare --uts --mount sh -c "$settle && $*"
"""


def ip(words: str) -> None:
    subprocess.run(["ip", *words.split()], check=True)


def make_host(name: str, cleanup: ExitStack) -> int:
    """Returns its end of the link."""
    namespace, device = NAMESPACE + name, f"{name}{os.getpid()}"
    ip(f"netns add {namespace}")
    cleanup.callback(ip, f"netns delete {namespace}")
    end = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(end, TUNSETIFF, struct.pack("16sH", device.encode(), IFF_TAP | IFF_NO_PI))
    ip(f"link set {device} netns {namespace}")
    ip(f"-n {namespace} address add {ADDRESSES[name]}/24 dev {device}")
    ip(f"-n {namespace} link set {device} mtu {MOST_FRAME_BYTES} up")
    ip(f"-n {namespace} link set lo up")
    return end


class Lane:
    """Carries frames one way."""

    def __init__(self, source: int, target: int, seconds: float) -> None:
        self.bytes = 0
        self.frames: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()
        threading.Thread(target=self.take, args=(source, seconds), daemon=True).start()
        threading.Thread(target=self.deliver, args=(target,), daemon=True).start()

    def take(self, source: int, seconds: float) -> None:
        try:
            while frame := os.read(source, 2 * MOST_FRAME_BYTES):
                self.frames.put((time.monotonic() + seconds, frame))
        except OSError:
            return  # The host is gone.

    def deliver(self, target: int) -> None:
        try:
            while True:
                due, frame = self.frames.get()
                time.sleep(max(0.0, due - time.monotonic()))
                self.bytes += os.write(target, frame)
        except OSError:
            return


def main(milliseconds: str, *arguments: str) -> int:
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        hosts, enter = folder / "hosts", folder / "enter"
        hosts.write_text("127.0.0.1 localhost\n" + "".join(f"{at} {name}\n" for name, at in ADDRESSES.items()))
        enter.write_text(ENTER.format(namespace=NAMESPACE, hosts=hosts))
        enter.chmod(0o700)
        near, far = (make_host(name, cleanup) for name in ADDRESSES)
        out, back = (Lane(*ends, float(milliseconds) / 1000) for ends in [(near, far), (far, near)])

        mpirun = ["mpirun", "--allow-run-as-root", "--mca", "plm_rsh_agent", str(enter), *arguments]
        status = subprocess.run([enter, "near", shlex.join(mpirun)]).returncode
        print(f"bytes on the link: {out.bytes} out, {back.bytes} back", file=sys.stderr)
        return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
