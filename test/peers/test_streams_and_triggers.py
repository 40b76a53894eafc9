"""What zaber-motion sends for streams, triggers and scheduled outputs, and that the simulator obeys it.

streams-and-triggers.json is the recording. A unit test holds our own driver to the same file.
"""

import json
import re
import socket
import threading
from pathlib import Path
from urllib.parse import urlsplit

from zaber_motion import Measurement
from zaber_motion.ascii import Connection, DigitalOutputAction, IoPortType, TriggerAction, TriggerCondition

from offline import connect
from simulator import SimulatorTest

RECORDING = json.loads(Path(__file__).with_name("streams-and-triggers.json").read_text())
ON, OFF = DigitalOutputAction.ON, DigitalOutputAction.OFF


class Tap:
    """Passes one client's bytes on to the simulator, and keeps the words of its commands."""

    def __init__(self, endpoint):
        self.commands = []
        self._server = socket.create_server(("127.0.0.1", 0))
        self.endpoint = f"tcp://127.0.0.1:{self._server.getsockname()[1]}"
        threading.Thread(target=self._forward, args=[urlsplit(endpoint)], daemon=True).start()

    def _forward(self, url):
        with self._server, self._server.accept()[0] as client, socket.create_connection((url.hostname, url.port)) as far:
            threading.Thread(target=self._answer, args=[far, client], daemon=True).start()
            for line in client.makefile("rb"):
                self.commands.append(re.match(r"/\d+ \d+ \d+ ?([^:\n]*)", line.decode())[1])
                far.sendall(line)
            far.shutdown(socket.SHUT_RDWR)

    @staticmethod
    def _answer(far, client):
        while chunk := far.recv(4096):
            client.sendall(chunk)


class StreamsAndTriggers(SimulatorTest):
    protocol = "zaber-ascii"
    program = ["dist/cli.cjs", "simulate"]

    def setUp(self):
        self.tap = Tap(self.endpoint)
        connection = connect(Connection, self.tap.endpoint)
        self.addCleanup(connection.close)
        connection.default_request_timeout = 5000
        self.device = connection.get_device(1)

    def sends(self, name, call, *arguments):
        self.tap.commands.clear()
        result = call(*arguments)
        self.assertEqual(self.tap.commands[-1], RECORDING[name])
        return result

    def test_streams(self):
        self.device.all_axes.home()
        stream, buffer = self.device.streams.get_stream(1), self.device.streams.get_buffer(7)
        self.sends("erase", buffer.erase)
        self.sends("store", stream.setup_store, buffer, 1, 2)
        self.sends("line by", stream.line_relative, Measurement(500), Measurement(-200))
        self.sends("output in path", stream.io.set_digital_output, 1, ON)
        self.sends("pulse in path", stream.io.set_digital_output_schedule, 1, ON, OFF, 0.5)
        self.sends("disable", stream.disable)
        self.assertIn("line rel 500 -200", buffer.get_content())
        self.assertTrue(self.sends("stream info", stream.check_disabled))

        self.sends("live", stream.setup_live, 2, 1)
        self.sends("cork", stream.cork)
        self.sends("speed", stream.set_max_speed, 1638400)
        self.sends("acceleration", stream.set_max_tangential_acceleration, 1000)
        self.sends("sideways acceleration", stream.set_max_centripetal_acceleration, 2000)
        self.sends("line to", stream.line_absolute, Measurement(3000), Measurement(4000))
        self.sends("line on one axis", stream.line_absolute_on, [1], [Measurement(9000)])
        self.sends("wait", stream.wait, 5.9)
        self.sends("wait for input", stream.io.wait_digital_input, 1, False)
        self.sends("call", stream.call, buffer)
        self.assertEqual(self.device.get_axis(1).get_position(), 0)
        self.sends("uncork", stream.uncork)
        stream.wait_until_idle()
        self.assertEqual([self.device.get_axis(axis).get_position() for axis in (1, 2)], [8800, 3500])
        limits = stream.get_max_speed, stream.get_max_tangential_acceleration, stream.get_max_centripetal_acceleration
        self.assertEqual([read() for read in limits], [1638400, 1000, 2000])
        stream.disable()

    def test_scheduled_outputs(self):
        io = self.device.io
        self.sends("pulse", io.set_digital_output_schedule, 2, ON, OFF, 12.5)
        self.sends("cancel pulse", io.cancel_digital_output_schedule, 2)
        io.set_all_digital_outputs([OFF, ON])
        self.sends("toggle and keep", io.set_all_digital_outputs, [DigitalOutputAction.TOGGLE, DigitalOutputAction.KEEP])
        self.assertEqual(io.get_all_digital_outputs(), [True, True])

    def test_triggers(self):
        axis, trigger = self.device.get_axis(1), self.device.triggers.get_trigger(6)
        axis.home()
        self.sends("every interval", trigger.fire_at_interval, 10)
        self.sends("past position", trigger.fire_when_setting, 1, "pos", TriggerCondition.GT, 100)
        self.sends("output level", trigger.fire_when_io, IoPortType.DIGITAL_OUTPUT, 1, TriggerCondition.EQ, 1)
        self.sends("every encoder distance", trigger.fire_when_encoder_distance_travelled, 1, 100)
        self.sends("every distance", trigger.fire_when_distance_travelled, 1, 100)
        self.sends("toggle action", trigger.on_fire, TriggerAction.A, 0, "io set do 1 t")
        self.sends("no action", trigger.clear_action, TriggerAction.B)
        self.device.io.set_digital_output(1, OFF)
        self.sends("enable", trigger.enable, 5)
        axis.move_absolute(350, velocity=10000)
        self.assertEqual(self.sends("firings left", trigger.get_enabled_state).fires_remaining, 2)
        self.assertTrue(self.device.io.get_digital_output(1))
        self.sends("trigger off", trigger.disable)
        self.assertFalse(trigger.get_enabled_state().enabled)
