import { once } from 'node:events';
import { createServer } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { oneNode } from '@/testing/one-node';

const http = oneNode('http');

/** Answers every request with these pieces. It hangs up only for a piece that is null. */
async function startDevice(pieces) {
  const requestsBySocket = new Map();
  const server = createServer({ noDelay: true }, (socket) =>
    socket
      .on('error', () => {})
      .on('data', async () => {
        requestsBySocket.set(socket, (requestsBySocket.get(socket) ?? 0) + 1);
        for (const piece of pieces) {
          if (piece === null) socket.end();
          else socket.write(piece);
          await setImmediate();
        }
      }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of requestsBySocket.keys()) socket.destroy();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests: () => [...requestsBySocket.values()] };
}

const BODY = 'kg\n\n18.5\r\n';

test.for([
  ['at once', [`HTTP/1.1 200 OK\nContent-Length: 10\n\n${BODY}`, null]],
  ['byte by byte', [...`HTTP/1.1 200 OK\nContent-Length: 10\n\n${BODY}`]],
  ['with no length', ['HTTP/1.0 200 OK\n\n', BODY, null]],
  ['after a CRLF', [`HTTP/1.1 200 OK\r\nConnection: keep-alive\nContent-Length: 10\n\r\n${BODY}`]],
  ['before chunks', [`HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\na\r\n${BODY}\r\n0\r\n\r\n`]],
])(
  'header lines that end in LF, sent %s, are read, and each request has its own connection',
  async ([, pieces]) => {
    const { url, requests } = await startDevice(pieces);
    for (const method of ['POST', 'GET']) expect((await http.output({ url, method })).data).toBe(BODY);
    expect(requests()).toEqual([1, 1]);
  },
);

test.for([
  ['is not HTTP', ['220 Ready\n']],
  ['breaks off its head', ['HTTP/1.1 200 OK\nContent-', null]],
  ['sends a head without end', ['HTTP/1.1 200 OK\r\nA: ', 'a'.repeat(100_000)]],
  ['gives two lengths', ['HTTP/1.1 200 OK\nContent-Length: 1\nContent-Length: 2\n\nab']],
])('a server that %s still fails the step', async ([, pieces]) => {
  const { url } = await startDevice(pieces);
  expect(await http.failure({ url })).toMatch('Could not call');
});
