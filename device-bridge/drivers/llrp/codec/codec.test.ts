import fc from 'fast-check';
import { expect, test } from 'vitest';
import { capabilitiesFor, hardwareOf } from '../simulator/hardware';
import { MESSAGES, PARAMETERS } from './catalogue';
import { MalformedLlrp } from './cursor';
import { decodeMessage } from './decode';
import { encodeMessage } from './encode';
import { Framer } from './frames';

const EPC = '3074257BF7194E4000001A85';
const hex = (value, bytes) => value.toString(16).padStart(bytes * 2, '0');
const parameter = (type, body) => hex(type, 2) + hex(body.length / 2 + 4, 2) + body;
const frame = (type, body) =>
  Buffer.from(hex(0x400 | type, 2) + hex(body.length / 2 + 10, 4) + hex(7, 4) + body, 'hex');
const tagOf = (body) => decodeMessage(frame(61, parameter(240, body))).TagReportData[0];

test('parameters come in any order, and those that are unknown or out of place are kept aside', () => {
  const zebra = parameter(1023, `${hex(161, 4)}${hex(57, 4)}abcd`);
  const impinj = parameter(1023, `${hex(25882, 4)}${hex(57, 4)}ebb0`);
  expect(
    tagOf(`86cc${parameter(999, 'beef')}${zebra}8d${EPC}${impinj}810002810003${parameter(250, '10')}`),
  ).toEqual({
    PeakRSSI: { PeakRSSI: -52 },
    Unknown: [{ Type: 999, Data: 'BEEF' }],
    Custom: [{ VendorIdentifier: 161, ParameterSubtype: 57, Data: 'ABCD' }],
    EPC_96: { EPC },
    ImpinjPeakRSSI: { RSSI: -5200 },
    AntennaID: { AntennaID: 2 },
    Unexpected: [
      { AntennaID: { AntennaID: 3 } },
      { ReportBufferLevelWarningEvent: { ReportBufferPercentageFull: 16 } },
    ],
  });
});

test('an unknown parameter with no length costs only the rest of its own tag', () => {
  const { TagReportData } = decodeMessage(
    frame(61, parameter(240, `8d${EPC}f0aabb`) + parameter(240, '810001')),
  );
  expect(TagReportData).toEqual([
    { EPC_96: { EPC }, Unknown: [{ Type: 112, Data: 'AABB' }] },
    { AntennaID: { AntennaID: 1 } },
  ]);
});

test('an Impinj parameter of another layout, an unknown message and a huge time lose nothing', () => {
  expect(tagOf(parameter(1023, `${hex(25882, 4)}${hex(57, 4)}eb`)).Custom).toEqual([
    { VendorIdentifier: 25882, ParameterSubtype: 57, Data: 'EB' },
  ]);
  expect(decodeMessage(frame(56, 'aa'))).toEqual({
    type: 'UNKNOWN',
    id: 7,
    version: 1,
    MessageType: 56,
    Data: 'AA',
  });
  expect(tagOf('82ffffffffffffffff').FirstSeenTimestampUTC.Microseconds).toBe('18446744073709551615');
});

test.each([
  [frame(61, '00f00020aa'), 'TagReportData in RO_ACCESS_REPORT claims 32 bytes, where 4 to 5 are possible'],
  [frame(61, '00f00000'), 'claims 0 bytes'],
  [frame(61, parameter(240, '8d3074')), 'TagReportData is cut short'],
  [
    frame(
      100,
      Array.from({ length: 2_000 }).reduce((inner) => parameter(289, `00000000${inner}`), ''),
    ),
    'nested more than 32 deep',
  ],
])('a broken message is named: %#', (bytes, fault) => {
  expect(() => decodeMessage(bytes)).toThrow(fault);
});

test('every child that a table names is in the tables, and no two rows share a number', () => {
  for (const { byName, byType, byImpinjSubtype } of [MESSAGES, PARAMETERS]) {
    expect(byType.size + byImpinjSubtype.size).toBe(byName.size);
    expect(
      [...byName.values()]
        .flatMap(({ children }) => [...children.keys()])
        .filter((name) => !PARAMETERS.byName.has(name)),
    ).toEqual([]);
  }
});

const SAMPLES = [
  encodeMessage('GET_READER_CAPABILITIES_RESPONSE', 1, capabilitiesFor(hardwareOf('generic', 'etsi', 2))),
  encodeMessage('IMPINJ_ENABLE_EXTENSIONS_RESPONSE', 2, {
    LLRPStatus: { StatusCode: 'A_Invalid', ErrorDescription: 'größe' },
  }),
  encodeMessage('KEEPALIVE', 3, {}),
  encodeMessage('RO_ACCESS_REPORT', 4, {
    TagReportData: [
      {
        EPCData: { EPCLengthBits: 9, EPC: 'AB80' },
        LastSeenTimestampUTC: { Microseconds: 1e15 },
        ImpinjSerializedTID: { TID: 'E2801170' },
      },
    ],
  }),
];
const STREAM = Buffer.concat(SAMPLES);

test('a stream gives the same messages wherever it is cut', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }), (sizes) => {
      const framer = new Framer();
      const frames = [];
      for (let at = 0, turn = 0; at < STREAM.length; at += sizes[turn++ % sizes.length])
        frames.push(...framer.push(STREAM.subarray(at, at + sizes[turn % sizes.length])));
      expect(frames.map((each) => each.toString('hex'))).toEqual(SAMPLES.map((each) => each.toString('hex')));
    }),
    { seed: 1 },
  );
});

function decodesOrRefuses(bytes) {
  try {
    JSON.stringify([...new Framer().push(bytes)].map(decodeMessage));
  } catch (error) {
    if (!(error instanceof MalformedLlrp)) throw error;
  }
}

test('spoilt messages give only clean errors', () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...SAMPLES), changes, (sample, changed) => {
      const bytes = Buffer.from(sample);
      for (const [at, value] of changed) bytes[at % bytes.length] = value;
      decodesOrRefuses(bytes);
    }),
    { seed: 2, numRuns: 3_000 },
  );
});

test('any bytes inside any parameter of any message give only clean errors', () => {
  const entries = (catalogue) => fc.constantFrom(...catalogue.byName.values());
  fc.assert(
    fc.property(
      entries(MESSAGES),
      entries(PARAMETERS),
      fc.uint8Array({ maxLength: 40, size: 'max' }),
      (message, inner, noise) => {
        const body = Buffer.from(noise).toString('hex');
        decodesOrRefuses(frame(message.number, body));
        decodesOrRefuses(
          frame(
            61,
            inner.isImpinj
              ? parameter(1023, hex(25882, 4) + hex(inner.number, 4) + body)
              : parameter(inner.number, body),
          ),
        );
      },
    ),
    { seed: 3, numRuns: 3_000 },
  );
});
