"""Our driver against lewis's Julabo circulator, and PyMeasure against our simulated meter."""

import socket
import subprocess
import sys
from urllib.parse import urlsplit

from benchline import BenchTest, free_port, is_listening, wait_until
from pymeasure.instruments.hp import HP34401A
from simulator import SimulatorTest

JULABO = {
    "protocol": "text",
    "lineEnd": "\r",
    # It takes the next command only once it has dealt with the last.
    "pauseMs": 250,
    "inputs": [
        {"label": "bath", "query": "IN_PV_00", "unit": "C"},
        {"label": "highest", "query": "IN_SP_01", "unit": "C"},
    ],
    "outputs": [
        {"label": "target", "command": "OUT_SP_00 {value}", "query": "IN_SP_00", "decimals": 1},
        {"label": "pump", "on": "OUT_MODE_05 1", "off": "OUT_MODE_05 0", "query": "IN_MODE_05"},
    ],
}


class OurDriver(BenchTest):
    def test_julabo(self):
        port = free_port()
        # Left to itself, lewis listens on every interface.
        setup = f"julabo-version-1: {{bind_address: 127.0.0.1, port: {port}}}"
        self.start(sys.executable, "-m", "lewis", "julabo", "-p", setup, stderr=subprocess.DEVNULL)
        wait_until(lambda: is_listening(port), "lewis did not start")
        self.write_bench({"endpoint": f"tcp://127.0.0.1:{port}", "protocol": "text"}, 0, JULABO)

        row = self.row()
        self.assertEqual([float(row["bath (C)"]), float(row["highest (C)"])], [24, 100])
        self.set("target", "30.5")
        self.set("pump", "on")
        self.assertIn("reads back 30.5", self.set("target", "150", status=1))
        with socket.create_connection(("127.0.0.1", port), timeout=10) as direct, direct.makefile() as replies:
            for query, reply in ((b"IN_SP_00\r", "30.5"), (b"IN_MODE_05\r", "1")):
                direct.sendall(query)
                self.assertEqual(replies.readline().strip(), reply)


class OurSimulator(SimulatorTest):
    protocol = "text"
    program = ["--import", "tsx", "test/peers/serve-meter.ts"]

    def test_meter(self):
        resource = f"TCPIP::127.0.0.1::{urlsplit(self.endpoint).port}::SOCKET"
        meter = HP34401A(resource, visa_library="@py", read_termination="\r\n", write_termination="\n", timeout=10_000)
        self.addCleanup(meter.adapter.close)
        meter.remote_control_enabled = True
        self.assertIn("34401A", meter.id)
        self.assertEqual((meter.function_, meter.reading), ("DCV", -1.25))
        meter.function_ = "R2W"
        self.assertEqual((meter.function_, meter.reading), ("R2W", 9.9e37))
        self.assertEqual(meter.check_errors(), [])
        meter.write("NONSENSE")
        self.assertEqual([error[0] for error in meter.check_errors()], [-113])
