import { maxHeaderSize } from 'node:http';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';

const STATUS_LINE_START = 'HTTP/';
const END_OF_HEAD = /\n\r?\n/;
const BARE_LINE_FEED = /(?<!\r)\n/;

/** What has arrived, with its head's lines ended by CRLF. Undefined while more of the head is to come. */
function withStandardHead(received: Buffer): Buffer | undefined {
  const start = received.toString('latin1', 0, maxHeaderSize);
  if (!STATUS_LINE_START.startsWith(start.slice(0, STATUS_LINE_START.length))) return received;
  const end = END_OF_HEAD.exec(start);
  if (!end) return received.length < maxHeaderSize ? undefined : received;
  const head = start.slice(0, end.index + end[0].length);
  if (!BARE_LINE_FEED.test(head)) return received;
  const lines = head.split(/\r?\n/).filter((line) => line !== '' && !/^connection:/i.test(line));
  const standard = [...lines, 'Connection: close', '', ''].join('\r\n');
  return Buffer.concat([Buffer.from(standard, 'latin1'), received.subarray(head.length)]);
}

/**
 * Some devices end their header lines with LF alone. RFC 9112 lets a client accept that, but undici does not, and
 * sending the request again by a laxer client could repeat its effect. So the head of a connection's first reply is
 * put right before undici reads it. Such a connection is then closed, so that no later request, perhaps another
 * tenant's, depends on where that reply ended.
 */
export function acceptBareLineFeeds(socket: Socket): void {
  if (socket instanceof TLSSocket && socket.alpnProtocol === 'h2') return;
  let received = Buffer.alloc(0);
  socket.on('readable', function readHead() {
    for (let chunk = socket.read(); chunk !== null; chunk = socket.read())
      received = Buffer.concat([received, chunk]);
    const standard = withStandardHead(received);
    if (standard) socket.off('readable', readHead).unshift(standard);
  });
}
