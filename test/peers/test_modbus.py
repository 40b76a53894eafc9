"""Our driver against pymodbus's server, and pymodbus's client against our simulator."""

import json
import os
import shutil
import subprocess
import sys
import unittest
from urllib.parse import urlsplit

from benchline import BenchTest, free_port, wait_until
from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from simulator import SimulatorTest

PROFILE = {
    "protocol": "modbus",
    "inputs": [
        {"label": "oven", "table": "holding", "register": 4096, "gain": 0.1, "unit": "C"},
        {"label": "power", "table": "input", "register": 10, "type": "float32", "unit": "W"},
        {"label": "count", "table": "input", "register": 12, "type": "int32", "unit": "x"},
        {"label": "absent", "table": "input", "register": 900, "unit": "x"},
        {"label": "door", "table": "discrete", "register": 1},
    ],
    "outputs": [
        {"label": "relay", "table": "coil", "register": 9},
        {"label": "target", "table": "holding", "register": 4097, "gain": 0.1},
        {"label": "flow", "table": "holding", "register": 4098, "type": "float32", "wordOrder": "low-first"},
    ],
}


def client_for(endpoint, framer=FramerType.RTU):
    if not endpoint.startswith("tcp://"):
        return ModbusSerialClient(endpoint, baudrate=9600)
    return ModbusTcpClient("127.0.0.1", port=urlsplit(endpoint).port, framer=framer)


class OurDriver(BenchTest):
    def serve(self, framing, where):
        server = self.start(sys.executable, "test/peers/serve_pymodbus.py", framing, str(where), stdout=subprocess.PIPE)
        self.assertEqual(server.stdout.readline().strip(), b"ready")

    def read_and_write(self, endpoint, protocol, framer, **profile):
        self.write_bench({"endpoint": endpoint, "protocol": protocol}, 7, {**PROFILE, **profile})
        row = self.row()
        self.assertEqual([float(row[name]) for name in ("oven (C)", "power (W)", "count (x)", "door")], [-12.5, 77.5, -70000, 1])
        self.assertEqual(row["absent (x)"], "")
        self.assertIn("no such register", row["note"])

        for output, value in (("relay", "on"), ("target", "37.5"), ("flow", "2.25")):
            self.set(output, value)
        with client_for(endpoint, framer) as client:
            self.assertEqual(client.read_coils(8, count=3, device_id=7).bits[:3], [False, True, False])
            target, *flow = client.read_holding_registers(4097, count=3, device_id=7).registers
            self.assertEqual(target, 375)
            self.assertEqual(client.convert_from_registers(flow, client.DATATYPE.FLOAT32, word_order="little"), 2.25)

        # It answers for every absent unit too, with an exception.
        found = json.loads(self.benchline("discover", endpoint, "--addresses", "6-8", "--json"))
        self.assertEqual([(each["protocol"], each["address"], each["model"]) for each in found], [(protocol, 7, "ADAM-4117")])

    def test_tcp(self):
        port = free_port()
        self.serve("tcp", port)
        self.read_and_write(f"tcp://127.0.0.1:{port}", "modbus-tcp", FramerType.SOCKET)

    def test_rtu_over_tcp(self):
        port = free_port()
        self.serve("rtu-over-tcp", port)
        self.read_and_write(f"tcp://127.0.0.1:{port}", "modbus-rtu", FramerType.RTU, writes="multiple")

    @unittest.skipUnless(shutil.which("socat"), "needs socat")
    def test_rtu(self):
        ends = [os.path.join(self.folder, name) for name in ("ours", "theirs")]
        self.start("socat", *(f"pty,raw,echo=0,link={end}" for end in ends))
        wait_until(lambda: all(map(os.path.exists, ends)), "socat made no pseudo-terminals")
        self.serve("rtu", ends[1])
        self.read_and_write(ends[0], "modbus-rtu", FramerType.RTU)


class OurSimulator(SimulatorTest):
    protocol = "modbus-rtu"

    def setUp(self):
        self.client = client_for(self.endpoint)
        self.assertTrue(self.client.connect())
        self.addCleanup(self.client.close)

    def test_analog_modules(self):
        self.assertEqual(self.client.read_holding_registers(210, count=2, device_id=1).registers, [0x4117, 0])
        counts = self.client.read_holding_registers(0, count=8, device_id=1).registers[1]
        self.assertAlmostEqual(-10 + 20 * counts / 65535, 2.5, 3)
        words = self.client.read_input_registers(1, device_id=2).registers
        self.assertAlmostEqual(self.client.convert_from_registers(words, self.client.DATATYPE.INT16) / 3276.7, -1.25, 3)

    def test_relays(self):
        self.client.write_coils(0, [True, False, True], device_id=3)
        self.client.write_coil(6, True, device_id=3)
        self.assertEqual(self.client.read_coils(0, count=8, device_id=3).bits, [at in (0, 2, 6) for at in range(8)])

    def test_controller(self):
        self.client.write_register(0x1001, 555, device_id=7)
        self.assertEqual(self.client.read_holding_registers(0x1000, count=2, device_id=7).registers, [220, 555])
        self.assertEqual(self.client.read_discrete_inputs(0x814, device_id=7).bits[0], False)
        refused = [
            self.client.write_registers(0x1001, [1], device_id=7),
            self.client.read_holding_registers(5, device_id=7),
            self.client.read_holding_registers(0x1000, count=9, device_id=7),
        ]
        self.assertEqual([reply.exception_code for reply in refused], [1, 2, 3])
