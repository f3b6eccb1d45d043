import { expect, test } from 'vitest';
import { decodeRecording } from './recording';

const REPORT = '043d0000001e0000000100f000148d3074257bf7194e4000001a85810002';
const KEEPALIVE = '043e0000000a00000002';
const BOTH = REPORT + KEEPALIVE;
const MESSAGES = [
  {
    type: 'RO_ACCESS_REPORT',
    id: 1,
    version: 1,
    TagReportData: [{ EPC_96: { EPC: '3074257BF7194E4000001A85' }, AntennaID: { AntennaID: 2 } }],
  },
  { type: 'KEEPALIVE', id: 2, version: 1 },
];

const decode = (file, bodyOf) => decodeRecording(Buffer.from(file), 'The file', bodyOf);

test.each([
  ['binary', Buffer.from(BOTH, 'hex')],
  ['a message on each line', `\n${REPORT}\r\n\r\n${KEEPALIVE.toUpperCase()}\r\n`],
  ['wrapped', BOTH.replace(/.{7}/g, '$&\n')],
  ['UTF-8 with a mark', `\uFEFF${BOTH}`],
  ['UTF-16', Buffer.from(`\uFEFF${BOTH}`, 'utf16le')],
  ['comments in a code page', Buffer.from(`# Tür 3\n${REPORT} // a read\n${KEEPALIVE}`, 'latin1')],
  ['colons', BOTH.replace(/..(?!$)/g, '$&:')],
  [
    'an array in C',
    `{ ${[...Buffer.from(BOTH, 'hex')].map((byte) => `0x${byte.toString(16)}`).join(', ')} };`,
  ],
  ['bytes in Python', `b'${BOTH.replace(/../g, '\\x$&')}'`],
  [
    'xxd',
    `00000000: 043d 0000 001e 0000 0001 00f0 0014 8d30  .=.............0
00000010: 7425 7bf7 194e 4000 001a 8581 0002 043e  t%{..N@........>
00000020: 0000 000a 0000 0002                      ........`,
  ],
  [
    'hexdump -C',
    `00000000  04 3d 00 00 00 1e 00 00  00 01 00 f0 00 14 8d 30  |.=.............0|
00000010  74 25 7b f7 19 4e 40 00  00 1a 85 81 00 02 04 3e  |t%{..N@........>|
00000020  00 00 00 0a 00 00 00 02                           |........|
00000028`,
  ],
  [
    'Wireshark',
    `0000   04 3d 00 00 00 1e 00 00 00 01 00 f0 00 14 8d 30   .=.............0
0010   74 25 7b f7 19 4e 40 00 00 1a 85 81 00 02         t%{..N@.......

0000   04 3e 00 00 00 0a 00 00 00 02                     .>........`,
  ],
])('reads %s', (_, file) => {
  expect(decode(file)).toEqual(MESSAGES);
});

test('a message without its header is read when it is named', () => {
  const body = Buffer.from(REPORT.slice(20), 'hex');
  expect(() => decode(body)).toThrow('name it with --body-of');
  expect(decode(body, 'ro_access_report')).toEqual([{ ...MESSAGES[0], id: 0 }]);
});

test.each([
  [' \n', 'The file is empty, where LLRP messages were expected.'],
  [`${REPORT}\nhello`, 'The file is neither binary LLRP nor hex: line 2 has "hello".'],
  [BOTH.slice(1), 'The file has an odd number of hex digits'],
  [
    KEEPALIVE + REPORT.slice(0, -4),
    'The file cannot be decoded at message 2, byte 10: the file ends after 28 of its 30 bytes.',
  ],
  [`${KEEPALIVE}043dffffffff00000000`, 'a message claims 4,294,967,295 bytes, and the limit is 8 MB.'],
  [Buffer.from('d4c3b2a1020004000000', 'hex'), 'is a packet capture'],
])('refuses %j', (file, message) => {
  expect(() => decode(file)).toThrow(message);
});
