"""Runs the command line on a bench file, against another project's server in a process of its own."""

import csv
import io
import json
import os
import socket
import subprocess
import tempfile
import time
import unittest

from simulator import NODE


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what):
    deadline = time.monotonic() + 90
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(what)
        time.sleep(0.1)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class BenchTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = folder.name
        self.bench_file = os.path.join(self.folder, "bench.json")

    def start(self, *command, **options):
        process = subprocess.Popen(command, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def write_bench(self, line, address, profile):
        """One device, with each channel named by its label."""
        place = {"line": "line", "address": address}
        bench = {
            "format": "benchline-bench",
            "version": 1,
            "lines": [{"name": "line", **line}],
            "profiles": [{"name": "Peer", **profile}],
            "modules": [{**place, "profile": "Peer"}],
        }
        for kind in ("inputs", "outputs"):
            bench[kind] = [{"name": item["label"], **place, "channel": at} for at, item in enumerate(profile[kind])]
        with open(self.bench_file, "w", encoding="utf-8") as file:
            json.dump(bench, file)

    def benchline(self, *arguments, status=0):
        command = [NODE, "dist/cli.cjs", *arguments, "--data-dir", self.folder]
        result = subprocess.run(command, capture_output=True, encoding="utf-8-sig", timeout=120, check=False)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr if status else result.stdout

    def set(self, output, value, status=0):
        return self.benchline("set", "--bench", self.bench_file, output, value, status=status).strip()

    def row(self):
        return next(csv.DictReader(io.StringIO(self.benchline("log", "--bench", self.bench_file, "--count", "1"))))
