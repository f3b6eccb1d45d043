import { once } from 'node:events';
import { createServer } from 'node:net';

// Just enough of SQL Server's protocol, [MS-TDS], for the real driver to sign in and read canned answers. It runs no SQL.

const PACKETS = { 1: 'batch', 3: 'call', 6: 'attention', 16: 'login', 18: 'prelogin' };
const HEADER_BYTES = 8;

export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const littleEndian = (value, bytes) =>
  hex(
    BigInt.asUintN(bytes * 8, BigInt(value))
      .toString(16)
      .padStart(bytes * 2, '0'),
  ).reverse();
const text = (value, lengthBytes) =>
  Buffer.concat([littleEndian(value.length, lengthBytes), Buffer.from(value, 'utf16le')]);
const sized = (...parts) => Buffer.concat([littleEndian(Buffer.concat(parts).length, 2), ...parts]);

export const done = (status = 0) => Buffer.concat([hex('fd'), littleEndian(status, 2), Buffer.alloc(10)]);

export const refusal = (number, message) =>
  Buffer.concat([
    hex('aa'),
    sized(littleEndian(number, 4), hex('01 10'), text(message, 2), Buffer.alloc(6)),
    done(2),
  ]);

/** One row. Each column is `name: [its type's bytes, its value's bytes]`, and then the size of the value's length if that is not 1. */
export function oneRow(columns) {
  const entries = Object.entries<[string, Buffer, number?]>(columns);
  return Buffer.concat([
    hex('81'),
    littleEndian(entries.length, 2),
    ...entries.flatMap(([name, [type]]) => [Buffer.alloc(6), hex(type), text(name, 1)]),
    hex('d1'),
    ...entries.flatMap(([, [, value, size = 1]]) => [littleEndian(value.length, size), value]),
    done(),
  ]);
}

/** `answer` gives the reply to a statement, or nothing to leave it running. With `routeTo`, it is a gateway to that port. */
export async function startTdsServer({ answer = () => done(), routeTo = undefined } = {}) {
  const received = [];
  const sockets = new Set();
  function repliesTo(kind) {
    if (kind === 'prelogin') return [hex('00 000b 0006  01 0011 0001  ff  100000000000 02')];
    if (kind === 'attention') return [done(), done(0x20)];
    if (kind !== 'login') return [kind === 'call' ? answer() : done()].filter(Boolean);
    const accepted = [hex('ad'), sized(hex('01 74000004'), text('Test', 1), hex('10000000'))];
    const route = routeTo
      ? [
          hex('e3'),
          sized(hex('14'), sized(hex('00'), littleEndian(routeTo, 2), text('127.0.0.1', 2)), hex('0000')),
        ]
      : [];
    return [Buffer.concat([...accepted, ...route, done()])];
  }
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => {}));
    let unread = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= HEADER_BYTES && unread.length >= unread.readUInt16BE(2)) {
        const packet = unread.subarray(0, unread.readUInt16BE(2));
        unread = unread.subarray(packet.length);
        received.push({ kind: PACKETS[packet[0]], resets: Boolean(packet[1] & 8) });
        for (const reply of packet[1] & 1 ? repliesTo(PACKETS[packet[0]]) : [])
          socket.write(
            Buffer.concat([
              hex('0401'),
              littleEndian(reply.length + HEADER_BYTES, 2).reverse(),
              hex('00000100'),
              reply,
            ]),
          );
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    received,
    close() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
