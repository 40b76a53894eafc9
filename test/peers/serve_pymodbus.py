"""A pymodbus server as unit 7: `serve_pymodbus.py tcp|rtu-over-tcp PORT` on loopback, or `serve_pymodbus.py rtu PATH`."""

import asyncio
import logging
import sys

from pymodbus import FramerType
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


def device():
    coils = [SimData(0, values=[False] * 16, datatype=DataType.BITS)]
    discrete = [SimData(0, values=[False, True] + [False] * 14, datatype=DataType.BITS)]
    holding = [
        SimData(210, values=[0x4117, 0], datatype=DataType.REGISTERS),
        SimData(4096, values=-125, datatype=DataType.INT16),
        SimData(4097, values=[0, 0, 0], datatype=DataType.REGISTERS),
    ]
    inputs = [
        SimData(10, values=77.5, datatype=DataType.FLOAT32),
        SimData(12, values=-70000, datatype=DataType.INT32),
    ]
    return SimDevice(7, simdata=(coils, discrete, holding, inputs))


async def serve(framing, where):
    if framing == "rtu":
        server = ModbusSerialServer(device(), port=where, baudrate=9600)
    else:
        framer = FramerType.SOCKET if framing == "tcp" else FramerType.RTU
        server = ModbusTcpServer(device(), address=("127.0.0.1", int(where)), framer=framer)
    await server.serve_forever(background=True)
    print("ready", flush=True)
    await server.serving


# It prints a traceback for each request to an absent unit.
logging.disable(logging.ERROR)
asyncio.run(serve(*sys.argv[1:]))
