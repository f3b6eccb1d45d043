"""Two meters behind pymodbus's TCP server, as units 1 and 7. Its argument is the port.

pymodbus lays out the values itself, so they check our byte and word order.
"""

import sys

from pymodbus.server import StartTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


def meter(unit: int) -> SimDevice:
    coils = [SimData(0, values=[False] * 32, datatype=DataType.BITS)]
    discrete_inputs = [SimData(0, values=[True, False, False, True] * 4, datatype=DataType.BITS)]
    holding_registers = [SimData(0, count=200, values=0, datatype=DataType.REGISTERS)]
    input_registers = [
        SimData(0, values=unit, datatype=DataType.UINT16),
        SimData(1, values=-2, datatype=DataType.INT16),
        SimData(2, values=-70_000, datatype=DataType.INT32),
        SimData(4, values=23.1, datatype=DataType.FLOAT32),
        SimData(6, values=-0.1, datatype=DataType.FLOAT64),
        SimData(10, values=2**64 - 2, datatype=DataType.UINT64),
        SimData(14, values="Line 4", datatype=DataType.STRING),
    ]
    return SimDevice(unit, simdata=(coils, discrete_inputs, holding_registers, input_registers))


StartTcpServer([meter(1), meter(7)], address=("127.0.0.1", int(sys.argv[1])))
