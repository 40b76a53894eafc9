"""The vendor's present client, zaber-motion, in the ASCII protocol and native units."""

import time
from concurrent.futures import ThreadPoolExecutor

from zaber_motion import (
    BadCommandException,
    BadDataException,
    CommandFailedException,
    MovementInterruptedException,
    RequestTimeoutException,
)
from zaber_motion.ascii import Connection

from offline import DeviceDatabase, connect
from simulator import FIRMWARE_6, SimulatorTest


class AsciiFirmware7(SimulatorTest):
    protocol = "zaber-ascii"
    product_ids = {1: 50998, 2: 50030, 3: 51000}
    firmware = (7, 38)
    slowly = {"velocity": 10_000_000}

    def setUp(self):
        self.connection = connect(Connection, self.endpoint)
        self.addCleanup(self.connection.close)
        self.connection.default_request_timeout = 5000
        self.device = self.connection.get_device(1)
        self.axis = self.device.get_axis(1)

    def test_a_new_stage_needs_homing(self):
        self.assertFalse(self.axis.is_homed())
        self.assertIn("WR", self.axis.warnings.get_flags())
        self.axis.home()
        self.assertTrue(self.axis.is_homed())
        self.assertEqual(self.axis.get_position(), 0)

    def test_detects_and_identifies_every_device(self):
        devices = self.connection.detect_devices()
        self.assertEqual([device.device_address for device in devices], list(self.product_ids))
        for product_id in self.product_ids.values():
            self.assertIn(f"/device/{product_id}", [path.split("?")[0] for path in DeviceDatabase.lookups])
        version = devices[0].firmware_version
        self.assertEqual((version.major, version.minor), self.firmware)

    def test_moves_and_stops(self):
        self.axis.home()
        self.axis.move_absolute(60000)
        self.axis.move_relative(-10000, wait_until_idle=False)
        self.axis.wait_until_idle()
        self.assertEqual(self.axis.get_position(), 50000)
        self.axis.move_velocity(20000)
        self.assertTrue(self.axis.is_busy())
        self.axis.stop()
        self.assertFalse(self.axis.is_busy())
        self.assertGreater(self.axis.get_position(), 50000)

    def test_raises_for_a_move_that_was_cut_short(self):
        self.axis.home()
        with ThreadPoolExecutor() as pool:
            move = pool.submit(self.axis.move_absolute, self.axis.settings.get("limit.max"), **self.slowly)
            while not self.axis.is_busy():
                time.sleep(0.01)
            self.axis.generic_command("stop")
            self.assertRaises(MovementInterruptedException, move.result)

    def test_reads_and_writes_a_setting(self):
        speed = self.axis.settings.get("maxspeed") - 1
        self.axis.settings.set("maxspeed", speed)
        self.assertEqual(self.axis.settings.get("maxspeed"), speed)
        self.assertEqual(self.axis.settings.get("limit.min"), 0)

    def test_parks(self):
        self.axis.home()
        # Firmware 6 parks only a whole device.
        parkable = self.axis if self.firmware >= (7, 0) else self.device.all_axes
        parkable.park()
        # The library reads this from a setting that only firmware 7 has.
        if self.firmware >= (7, 0):
            self.assertTrue(self.axis.is_parked())
        with self.assertRaises(CommandFailedException) as refusal:
            self.axis.move_absolute(1000)
        self.assertEqual(refusal.exception.details.response_data, "PARKED")
        parkable.unpark()
        self.axis.move_absolute(1000)
        self.assertEqual(self.axis.get_position(), 1000)

    def test_raises_its_own_errors(self):
        self.axis.home()
        self.assertRaises(BadDataException, self.axis.move_absolute, -5)
        self.assertRaises(BadCommandException, self.axis.generic_command, "dance")
        self.assertRaises(RequestTimeoutException, self.connection.generic_command, "", device=9, timeout=300)


class AsciiFirmware6(AsciiFirmware7):
    program = FIRMWARE_6
    product_ids = {1: 50033}
    firmware = (6, 32)
    slowly = {}
