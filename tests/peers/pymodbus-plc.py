"""Four PLCs behind one pymodbus server, as units 1 to 4, each in another byte order. Python's struct lays out their floats.

The argument is JSON: the port, and the dose that is applied at the start. A line of JSON on standard input may set the flow or the dose,
and is answered with what each PLC has seen.
"""
import asyncio
import json
import struct
import sys

from pymodbus.datastore import ModbusDeviceContext, ModbusSequentialDataBlock, ModbusServerContext
from pymodbus.server import ModbusTcpServer

DISCRETES, HOLDING, INPUTS = 2, 3, 4
FLOW, NITRATE, NITRITE, APPLIED, RUNNING = 0, 2, 4, 6, 8
REMOTE, HEARTBEAT = 0, 2


class Plc(ModbusDeviceContext):
    """Applies the remote dose whenever the heartbeat moves."""

    def __init__(self, order, applied):
        super().__init__(**{table: ModbusSequentialDataBlock(0, [0] * 16) for table in ("di", "co", "ir", "hr")})
        self.order = order
        self.doses = []
        self.setValues(DISCRETES, 0, [True])
        for address, value in ((FLOW, 800), (NITRATE, 15), (NITRITE, 0.8), (APPLIED, applied)):
            self.put(address, value)

    def put(self, address, value):
        named = dict(zip("ABCD", struct.pack(">f", value)))
        self.setValues(INPUTS, address, list(struct.unpack(">HH", bytes(named[letter] for letter in self.order))))

    def remote(self):
        named = dict(zip(self.order, struct.pack(">HH", *self.getValues(HOLDING, REMOTE, 2))))
        return struct.unpack(">f", bytes(named[letter] for letter in "ABCD"))[0]

    def setValues(self, func_code, address, values):
        result = super().setValues(func_code, address, values)
        if func_code in (6, 16) and address == HEARTBEAT:
            self.doses.append(self.remote())
            self.put(APPLIED, self.remote())
        return result


async def scan(plcs):
    for count in range(sys.maxsize):
        for plc in plcs:
            plc.setValues(INPUTS, RUNNING, [count % 65536])
        await asyncio.sleep(0.05)


def reply(value):
    print("REPLY " + json.dumps(value), flush=True)


async def main():
    options = json.loads(sys.argv[1])
    plcs = [Plc(order, options["applied"]) for order in ("ABCD", "CDAB", "BADC", "DCBA")]
    server = ModbusTcpServer(ModbusServerContext(dict(enumerate(plcs, 1)), single=False), address=("127.0.0.1", options["port"]))
    await server.serve_forever(background=True)
    scanning = asyncio.create_task(scan(plcs))
    reply(server.transport.sockets[0].getsockname()[1])
    while line := await asyncio.to_thread(sys.stdin.readline):
        command = json.loads(line)
        for plc in plcs:
            for key, address in (("flow", FLOW), ("applied", APPLIED)):
                if key in command:
                    plc.put(address, command[key])
        reply([plc.doses for plc in plcs])
    scanning.cancel()


asyncio.run(main())
