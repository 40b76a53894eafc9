"""The vendor's present client, zaber-motion, in the Binary protocol and native units."""

import time
from concurrent.futures import ThreadPoolExecutor

from zaber_motion import BinaryCommandFailedException, CommandPreemptedException, RequestTimeoutException
from zaber_motion.binary import BinarySettings, CommandCode, Connection

from offline import connect
from simulator import FIRMWARE_6, SimulatorTest

HOMED = 128


class BinaryFirmware5(SimulatorTest):
    protocol = "zaber-binary"
    product_ids = {1: 4152, 2: 564}
    firmware = 523
    message_ids = False

    def setUp(self):
        self.connection = connect(Connection, self.endpoint, use_message_ids=self.message_ids)
        self.addCleanup(self.connection.close)
        self.device = self.connection.get_device(1)

    def test_a_new_stage_needs_homing(self):
        self.assertFalse(int(self.device.settings.get(BinarySettings.DEVICE_MODE)) & HOMED)
        self.assertEqual(self.device.home(), 0)
        self.assertTrue(int(self.device.settings.get(BinarySettings.DEVICE_MODE)) & HOMED)

    def test_detects_every_device(self):
        devices = self.connection.detect_devices(identify_devices=False)
        ids = {device.device_address: device.generic_command(CommandCode.RETURN_DEVICE_ID).data for device in devices}
        self.assertEqual(ids, self.product_ids)
        self.assertEqual(self.device.generic_command(CommandCode.RETURN_FIRMWARE_VERSION).data, self.firmware)

    def test_moves_and_stops(self):
        self.device.home()
        self.assertEqual(self.device.move_absolute(6000), 6000)
        self.assertEqual(self.device.move_relative(-1000), 5000)
        self.assertEqual(self.device.move_velocity(200), 200)
        self.assertTrue(self.device.is_busy())
        rest = self.device.stop()
        self.assertGreater(rest, 5000)
        self.assertEqual((self.device.is_busy(), self.device.get_position()), (False, rest))

    def test_raises_for_a_move_that_was_cut_short(self):
        self.device.home()
        with ThreadPoolExecutor() as pool:
            move = pool.submit(self.device.move_absolute, 300000)
            while not self.device.is_busy():
                time.sleep(0.01)
            self.device.stop()
            self.assertRaises(CommandPreemptedException, move.result)

    def test_reads_and_writes_a_setting(self):
        self.assertEqual(self.device.settings.get(BinarySettings.MICROSTEP_RESOLUTION), 64)
        self.device.settings.set(BinarySettings.ACCELERATION, 150)
        self.assertEqual(self.device.settings.get(BinarySettings.ACCELERATION), 150)

    def test_renumbers(self):
        self.assertEqual(self.connection.renumber_devices(), 2)

    def test_raises_its_own_errors(self):
        self.device.home()
        with self.assertRaises(BinaryCommandFailedException) as refusal:
            self.device.move_absolute(-5)
        self.assertEqual(refusal.exception.details.response_data, 20)
        self.assertRaises(RequestTimeoutException, self.connection.generic_command, 9, CommandCode.ECHO_DATA)


class BinaryFirmware6WithIds(BinaryFirmware5):
    program = FIRMWARE_6
    product_ids = {1: 20022, 2: 50008}
    firmware = 625
    message_ids = True

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        with connect(Connection, cls.endpoint) as connection:
            connection.generic_command_multi_response(CommandCode.SET_MESSAGE_ID_MODE, 1)

    def test_parks(self):
        self.device.park()
        self.assertTrue(self.device.is_parked())
        self.assertRaises(BinaryCommandFailedException, self.device.move_absolute, 1000)
        self.device.unpark()
        self.assertFalse(self.device.is_parked())
