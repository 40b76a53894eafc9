"""Starts a simulator in a process of its own, for one class of tests."""

import os
import shutil
import subprocess
import unittest

NODE = os.environ.get("BENCHLINE_NODE", "node")
DEMO_BENCH = ["dist/cli.cjs", "simulate", *(["--pty"] if shutil.which("socat") else [])]
# The simulator ends when its input closes, so it does not outlive a client that crashes.
END_WITH_US = "data:text/javascript,process.stdin.on('end', () => process.kill(process.pid)).resume().unref()"
FIRMWARE_6 = ["--import", "tsx", "test/peers/serve-firmware-6.ts"]


class SimulatorTest(unittest.TestCase):
    """`endpoint` is a pseudo-terminal where there is socat, and otherwise tcp://127.0.0.1:port."""

    protocol: str
    program = DEMO_BENCH
    endpoint: str

    @classmethod
    def setUpClass(cls):
        process = subprocess.Popen(
            [NODE, "--import", END_WITH_US, *cls.program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        cls.addClassCleanup(process.communicate)
        for line in process.stdout:
            protocol, cls.endpoint, _baud = line.split("\t")
            if protocol == cls.protocol:
                return
        raise RuntimeError(f"The simulator ended without serving {cls.protocol}.")
