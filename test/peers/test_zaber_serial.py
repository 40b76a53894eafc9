"""The vendor's older client, zaber.serial."""

from zaber.serial import AsciiDevice, AsciiSerial, BinaryDevice, BinarySerial, TimeoutError as NoReply

from simulator import FIRMWARE_6, SimulatorTest

ERROR = 255


def pyserial_url(endpoint):
    return endpoint.replace("tcp://", "socket://")


class AsciiFirmware7(SimulatorTest):
    protocol = "zaber-ascii"
    product_ids = {1: "50998", 2: "50030", 3: "51000"}

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.port = AsciiSerial(pyserial_url(cls.endpoint), timeout=5, inter_char_timeout=5)
        cls.addClassCleanup(cls.port.close)
        cls.device = AsciiDevice(cls.port, 1)
        cls.axis = cls.device.axis(1)
        cls.first_flag = cls.axis.send("").warning_flag
        cls.device.home()

    def test_detects_every_device(self):
        self.port.write("/get deviceid")
        replies = [self.port.read() for _ in self.product_ids]
        self.assertEqual({reply.device_address: reply.data for reply in replies}, self.product_ids)

    def test_homing_gives_a_reference(self):
        self.axis.home()
        self.assertEqual(self.first_flag, "WR")
        self.assertEqual((self.axis.get_position(), self.axis.send("warnings").data), (0, "00"))

    def test_moves_and_stops(self):
        self.axis.move_abs(60000)
        self.axis.move_rel(-10000)
        self.assertEqual(self.axis.get_position(), 50000)
        self.axis.move_vel(20000)
        self.assertEqual(self.axis.get_status(), "BUSY")
        self.axis.stop()
        self.assertEqual(self.axis.get_status(), "IDLE")
        self.assertGreater(self.axis.get_position(), 50000)

    def test_reads_and_writes_a_setting(self):
        speed = int(self.axis.send("get maxspeed").data) - 1
        self.assertEqual(self.axis.send(f"set maxspeed {speed}").reply_flag, "OK")
        self.assertEqual(int(self.axis.send("get maxspeed").data), speed)

    def test_checksums_hold(self):
        self.device.send("set comm.checksum 1")
        self.addCleanup(self.device.send, "set comm.checksum 0")
        self.assertIsNotNone(self.device.send("get version").checksum)

    def test_is_refused_with_a_reason(self):
        for command, reason in [("move abs -5", "BADDATA"), ("dance", "BADCOMMAND")]:
            reply = self.axis.send(command)
            self.assertEqual((reply.reply_flag, reply.data), ("RJ", reason))

    def test_times_out_on_an_absent_device(self):
        self.port.timeout = 0.3
        self.addCleanup(setattr, self.port, "timeout", 5)
        self.assertRaises(NoReply, AsciiDevice(self.port, 9).get_status)


class AsciiFirmware6(AsciiFirmware7):
    program = FIRMWARE_6
    product_ids = {1: "50033"}


class BinaryFirmware5(SimulatorTest):
    protocol = "zaber-binary"
    product_ids = {1: 4152, 2: 564}
    firmware = 523

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.port = BinarySerial(pyserial_url(cls.endpoint), timeout=20, inter_char_timeout=5)
        cls.addClassCleanup(cls.port.close)
        cls.device = BinaryDevice(cls.port, 1)
        cls.first_mode = cls.device.send(53, 40).data
        cls.device.home()

    def test_detects_every_device(self):
        self.port.write(0, 50)
        replies = [self.port.read() for _ in self.product_ids]
        self.assertEqual({reply.device_number: reply.data for reply in replies}, self.product_ids)

    def test_homing_gives_a_reference(self):
        self.assertEqual(self.device.home().data, 0)
        self.assertEqual((self.first_mode, self.device.send(53, 40).data), (0, 128))

    def test_moves_and_stops(self):
        self.assertEqual(self.device.move_abs(6000).data, 6000)
        self.assertEqual(self.device.move_rel(-1000).data, 5000)
        self.assertEqual(self.device.move_vel(200).data, 200)
        self.assertEqual(self.device.get_status(), 22)
        rest = self.device.stop().data
        self.assertGreater(rest, 5000)
        self.assertEqual((self.device.get_status(), self.device.get_position()), (0, rest))

    def test_reads_and_writes_a_setting(self):
        self.assertEqual((self.device.send(51).data, self.device.send(53, 37).data), (self.firmware, 64))
        self.device.send(43, 150)
        reply = self.device.send(53, 43)
        self.assertEqual((reply.command_number, reply.data), (43, 150))

    def test_message_ids_come_back(self):
        self.device.send(40, 128 + 64)
        self.addCleanup(self.device.send, 40, 128)
        reply = self.device.send(55, 4321, 77)
        self.assertEqual((reply.data, reply.message_id), (4321, 77))

    def test_is_refused_with_a_code(self):
        for command, data, code in [(20, -5, 20), (17, 16, 1700), (99, 0, 64)]:
            reply = self.device.send(command, data)
            self.assertEqual((reply.command_number, reply.data), (ERROR, code))

    def test_times_out_on_an_absent_device(self):
        self.port.timeout = 0.3
        self.addCleanup(setattr, self.port, "timeout", 20)
        self.assertRaises(NoReply, BinaryDevice(self.port, 9).get_status)


class BinaryFirmware6(BinaryFirmware5):
    program = FIRMWARE_6
    product_ids = {1: 20022, 2: 50008}
    firmware = 625
