import { once } from 'node:events';
import { ServerTCP } from 'modbus-serial';
import { afterAll } from 'vitest';
import { freePort } from './server-process';

const SIZE = 200;

function existing(address) {
  if (address >= SIZE) throw { modbusErrorCode: 2 };
  return address;
}

/** modbus-serial's server, until the test file ends. It keeps its holding registers and coils through a restart. */
export async function startModbusServer() {
  const port = await freePort();
  const registers = Array(SIZE).fill(0);
  const coils = Array(SIZE).fill(false);
  const vector = {
    getHoldingRegister: (address) => registers[existing(address)],
    getInputRegister: (address, unitId) => 1_000 * unitId + existing(address),
    getCoil: (address) => coils[existing(address)],
    getDiscreteInput: (address) => existing(address) % 2 === 1,
    setRegister: (address, value) => void registers.splice(existing(address), 1, value),
    setCoil: (address, value) => void coils.splice(existing(address), 1, value),
  };
  let server = null;

  async function start() {
    server = new ServerTCP(vector, { host: '127.0.0.1', port, unitID: 255 });
    await once(server, 'initialized');
  }
  const stop = () => new Promise((resolve) => server.close(resolve));

  afterAll(stop);
  await start();
  return { port, registers, start, stop };
}
