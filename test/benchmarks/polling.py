"""A bare polling loop: reads eight modules in turn, stores nothing, and prints readings a second."""

import sys
import time

import serial

endpoint, baud, seconds = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])

with serial.Serial(endpoint, baud, timeout=1) as port:
    count = 0
    start = time.perf_counter()
    while time.perf_counter() - start < seconds:
        for address in range(1, 9):
            port.write(b"#%02X\r" % address)
            # Reading the known length at once is faster than read_until, which takes a byte at a time.
            reply = port.read(58)
            count += len([float(reply[at : at + 7]) for at in range(1, 57, 7)])
    print(count / (time.perf_counter() - start))
