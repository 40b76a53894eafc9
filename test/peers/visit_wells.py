"""For the benchmark: visits points with zaber-motion, as its guide to parallel moves does, and prints the seconds.

Usage: visit_wells.py ENDPOINT [POLL_MS] < [[x_mm, y_mm], ...]
"""

import json
import sys
import time

from zaber_motion import Library
from zaber_motion.ascii import Connection

from offline import connect

NM_PER_MM = 1_000_000

endpoint, *poll_ms = sys.argv[1:]
first, *rest = json.load(sys.stdin)
if poll_ms:
    Library.set_idle_polling_period(int(poll_ms[0]))

with connect(Connection, endpoint) as connection:
    device = connection.get_device(1)
    axes = [device.get_axis(1), device.get_axis(2)]

    def visit(point_mm):
        for axis, position_mm in zip(axes, point_mm):
            axis.move_absolute(round(position_mm * NM_PER_MM), wait_until_idle=False)
        for axis in axes:
            axis.wait_until_idle()

    visit(first)
    start = time.perf_counter()
    for point in rest:
        visit(point)
    print(time.perf_counter() - start)
