import { fitting, toBoolean } from '@/device-bridge/core/plain-values';
import type { JsonObject } from '@/lib/json';
import { LAST_MODBUS_ADDRESS, MAX_MODBUS_BITS, type ModbusArea, modbusRead, modbusWrite } from './definition';
import type { Line, Request } from './line';
import { decodeRegisters, encodeRegisters, registersPerValue, wordsIn } from './registers';

const NOUNS: Record<ModbusArea, string> = {
  holdingRegisters: 'holding register',
  inputRegisters: 'input register',
  coils: 'coil',
  discreteInputs: 'discrete input',
};

/** What fits one request. More would take several, between which the values could change. */
const MAX_QUANTITY = {
  read: { bits: MAX_MODBUS_BITS, registers: 125 },
  write: { bits: 1_968, registers: 123 },
};

function holdsBits(area: ModbusArea): boolean {
  return area === 'coils' || area === 'discreteInputs';
}

/** Checks a span of addresses, and puts the request in words. */
function attemptOn(verb: 'read' | 'write', area: ModbusArea, address: number, quantity: number): string {
  const most = MAX_QUANTITY[verb][holdsBits(area) ? 'bits' : 'registers'];
  const last = address + quantity - 1;
  if (quantity < 1 || quantity > most)
    throw new Error(`One request can ${verb} 1 to ${most} ${NOUNS[area]}s, and this would be ${quantity}.`);
  if (last > LAST_MODBUS_ADDRESS)
    throw new Error(`It would reach address ${last}, and the last is ${LAST_MODBUS_ADDRESS}.`);
  return `${verb} ${NOUNS[area]}${quantity > 1 ? `s ${address} to ${last}` : ` ${address}`}`;
}

export async function read(line: Line, parameters: JsonObject, signal: AbortSignal): Promise<JsonObject> {
  const { settings } = line;
  const { area, address, count, type, ...own } = modbusRead.parse(parameters);
  const { unitId = settings.unitId, byteOrder = settings.byteOrder, wordOrder = settings.wordOrder } = own;
  const quantity = holdsBits(area) ? count : count * registersPerValue(type);
  const attempt = attemptOn('read', area, address, quantity);
  const ask = async <Answer>(send: Request<Answer>['send']): Promise<Answer> =>
    line.ask({ unitId, attempt, send }, signal);

  if (holdsBits(area)) {
    const method = area === 'coils' ? 'readCoils' : 'readDiscreteInputs';
    // Bits come in whole bytes.
    const values = (await ask((client) => client[method](address, quantity))).data.slice(0, quantity);
    if (values.length < quantity) throw new Error(`Unit ${unitId} gave fewer bits than were asked for.`);
    return { value: values[0] ?? null, values };
  }
  const method = area === 'holdingRegisters' ? 'readHoldingRegisters' : 'readInputRegisters';
  const { buffer, data: registers } = await ask((client) => client[method](address, quantity));
  if (registers.length !== quantity)
    throw new Error(`Unit ${unitId} gave ${registers.length} registers for ${quantity}.`);
  const values = decodeRegisters(buffer, { type, byteOrder, wordOrder });
  return { value: values[0] ?? null, values, registers };
}

export async function write(line: Line, parameters: JsonObject, signal: AbortSignal): Promise<JsonObject> {
  const { settings } = line;
  const { area, address, value, count, type, ...own } = modbusWrite.parse(parameters);
  const { unitId = settings.unitId, byteOrder = settings.byteOrder, wordOrder = settings.wordOrder } = own;
  const isSingle = (items: unknown[]): boolean => items.length === 1 && !settings.alwaysWriteMultiple;
  async function ask({ length }: unknown[], send: Request<unknown>['send']): Promise<JsonObject> {
    await line.ask({ unitId, attempt: attemptOn('write', area, address, length), send }, signal);
    return { address, written: length };
  }

  if (area === 'coils') {
    const bits = fitting('A coil', () => [value].flat().map(toBoolean));
    return ask(bits, (client) =>
      isSingle(bits) ? client.writeCoil(address, bits[0] as boolean) : client.writeCoils(address, bits),
    );
  }
  const words = wordsIn(
    fitting(`The type ${type}`, () => encodeRegisters(value, { type, byteOrder, wordOrder }, count)),
  );
  return ask(words, (client) =>
    isSingle(words)
      ? client.writeRegister(address, words[0] as number)
      : client.writeRegisters(address, words),
  );
}
