"""A bare pymodbus loop: reads eight modules in turn, stores nothing, and prints readings a second."""

import sys
import time

from pymodbus.client import ModbusSerialClient

endpoint, baud, seconds = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])

with ModbusSerialClient(endpoint, baudrate=baud) as client:
    count = 0
    start = time.perf_counter()
    while time.perf_counter() - start < seconds:
        for unit in range(1, 9):
            count += len(client.read_input_registers(0, count=8, device_id=unit).registers)
    print(count / (time.perf_counter() - start))
