import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { capabilitiesOf } from '../capabilities';
import { PARAMETERS } from './catalogue';
import { encodeMessage } from './encode';
import { decodeRecording } from './recording';

// Others' recordings are not part of the project. They are checked where they lie beside the checkout.
const FOLDER = process.env.LLRP_RECORDINGS ?? `${import.meta.dirname}/../../../../../shared/rfid/llrp`;

beforeEach(({ skip }) =>
  skip(!existsSync(FOLDER), `There are no recordings at ${FOLDER}; name their folder in LLRP_RECORDINGS.`),
);

const bytesOf = (path) => readFileSync(`${FOLDER}/${path}`);
const decode = (path, bodyOf) => decodeRecording(bytesOf(path), path, bodyOf);
const namesIn = (folder, extension) =>
  readdirSync(`${FOLDER}/${folder}`).flatMap((file) =>
    file.endsWith(extension) ? [`${folder}/${file.slice(0, -extension.length)}`] : [],
  );

/** Every field as `[path, value]`, in the order of the wire. */
function leavesOf(value, path) {
  if (typeof value !== 'object' || (Array.isArray(value) && typeof value[0] !== 'object'))
    return [[path, value]];
  if (Array.isArray(value)) return value.flatMap((each) => leavesOf(each, path));
  return Object.entries(value).flatMap(([key, each]) => leavesOf(each, `${path}/${key}`));
}

function plain(value) {
  const text = [value].flat().join(' ').trim().toUpperCase();
  const [, second, fraction, zone] = /^(\d{4}-.*)\.(\d{6})(.*)$/.exec(text) ?? [];
  if (second) return `${Date.parse(second + zone) * 1_000 + Number(fraction)}`;
  return { TRUE: '1', FALSE: '0' }[text] ?? text.replace(/\s/g, '');
}

/** The same from the LLRP Toolkit's XML, which has the count of a field's bits as an attribute. */
function xmlLeaves(xml) {
  const leaves = [];
  const path = [];
  const tags = xml
    .replace(/<!--.*?-->|<\?.*?>|<\/?ps:[^>]*>/gs, '')
    .matchAll(/<(\/?)(?:\w+:)?(\w+)([^>]*)>([^<]*)(?=(<\/)?)/g);
  for (const [, closing, name, attributes, text, closesNext] of tags) {
    if (closing) {
      path.pop();
      continue;
    }
    const attribute = (key) => new RegExp(`${key}=['"](\\d+)`).exec(attributes)?.[1];
    const isEmpty = attributes.endsWith('/');
    if (path.length === 0) leaves.push(`${name}/id=${attribute('MessageID')}`);
    if (attribute('Count')) leaves.push(`${path.join('/')}/EPCLengthBits=${attribute('Count')}`);
    const isField =
      path.length > 0 && (closesNext || isEmpty) && (text.trim() || !PARAMETERS.byName.has(name));
    if (isField) leaves.push(`${path.join('/')}/${name}=${plain(text)}`);
    if (!isEmpty) path.push(name);
  }
  return leaves;
}

test("the LLRP Toolkit's recordings have every value of its XML, and no other", () => {
  const names = [...namesIn('ltk-speedway-session', '.bin'), ...namesIn('ltk-synthetic', '.bin')];
  expect(names).toHaveLength(11);
  for (const name of names) {
    const xml = bytesOf(`${name}.xml`).toString();
    // This one's XML disagrees with its bytes, whose two session bits are 10.
    const expected = xmlLeaves(name.endsWith('ADD_ROSPEC2') ? xml.replaceAll('Session>1', 'Session>2') : xml);
    const countsBits = expected.some((leaf) => leaf.includes('EPCLengthBits'));
    const actual = decode(`${name}.bin`)
      .flatMap(({ type, version: _, ...body }) => leavesOf(body, type))
      .filter(([path]) => !path.endsWith('BitCount') && (countsBits || !path.endsWith('EPCLengthBits')))
      .map(([path, value]) => `${path}=${plain(value)}`);
    expect(actual, name).toEqual(expected);
  }
});

test('recordings are encoded again byte for byte', () => {
  for (const name of [...namesIn('ltk-speedway-session', '.bin'), ...namesIn('ltk-synthetic', '.bin')]) {
    const frames = decode(`${name}.bin`).map((message) => encodeMessage(message.type, message.id, message));
    expect(Buffer.concat(frames).equals(bytesOf(`${name}.bin`)), name).toBe(true);
  }
});

const fromBase64 = (text) => Buffer.from(text, 'base64').toString('hex').toUpperCase();

function edgex(name, type) {
  return [decode(`${name}.bytes`, type)[0], JSON.parse(bytesOf(`${name}.json`))];
}

test("an R420's reports have EdgeX's values", () => {
  const names = namesIn('edgex-r420', '.bytes').filter((name) => name.includes('ROAccessReport'));
  expect(names).toHaveLength(9);
  for (const name of names) {
    const [ours, theirs] = edgex(name, 'RO_ACCESS_REPORT');
    expect(ours.TagReportData).toEqual(
      theirs.TagReportData.map(({ EPC96, AntennaID, PeakRSSI, FirstSeenUTC }) => ({
        EPC_96: { EPC: fromBase64(EPC96.EPC) },
        AntennaID: { AntennaID },
        PeakRSSI: { PeakRSSI },
        FirstSeenTimestampUTC: { Microseconds: FirstSeenUTC },
      })),
    );
  }
});

test("an R420's capabilities have EdgeX's values", () => {
  const [ours, theirs] = edgex(
    'edgex-r420/GetReaderCapabilitiesResponse-000',
    'GET_READER_CAPABILITIES_RESPONSE',
  );
  const band = theirs.RegulatoryCapabilities.UHFBandCapabilities;
  const capabilities = capabilitiesOf(ours, true);
  expect(capabilities).toMatchObject({
    make: 'Impinj',
    model: 'Speedway R420',
    firmware: '5.14.0.240',
    antennas: 4,
    inputs: 4,
    outputs: 4,
    hopTableId: 1,
    powers: band.TransmitPowerLevels.map(({ Index, TransmitPowerValue }) => ({
      index: Index,
      dbm: TransmitPowerValue / 100,
    })),
    frequenciesMhz: band.FrequencyInformation.FrequencyHopTables[0].Frequencies.map((khz) => khz / 1_000),
    modes: band.C1G2RFModes.UHFC1G2RFModeTableEntries.map(({ ModeID }) => ({ id: ModeID })),
  });
  expect(Object.values(ours.LLRPCapabilities)).toEqual(Object.values(theirs.LLRPCapabilities));
});

test("an R420's other messages have EdgeX's values", () => {
  const [config, theirs] = edgex('edgex-r420/GetReaderConfigResponse-000', 'GET_READER_CONFIG_RESPONSE');
  expect(config).toMatchObject({
    Identification: { ReaderID: fromBase64(theirs.Identification.ReaderID) },
    AntennaProperties: theirs.AntennaProperties,
    AntennaConfiguration: theirs.AntennaConfigurations.map(
      ({ RFTransmitter, C1G2InventoryCommand: command }) => ({
        RFTransmitter: { TransmitPower: RFTransmitter.TransmitPowerIndex },
        C1G2InventoryCommand: {
          C1G2RFControl: { ModeIndex: command.RFControl.RFModeID },
          C1G2SingulationControl: { Session: command.SingulationControl.Session },
        },
      }),
    ),
    LLRPConfigurationStateValue: { LLRPConfigurationStateValue: theirs.LLRPConfigurationStateValue },
  });
  const [notification, { ReaderEventNotificationData: event }] = edgex(
    'edgex-r420/ReaderEventNotification-000',
    'READER_EVENT_NOTIFICATION',
  );
  expect(notification.ReaderEventNotificationData).toEqual({
    UTCTimestamp: { Microseconds: event.UTCTimestamp },
    ConnectionCloseEvent: {},
  });
  for (const [name, type] of [
    ['GetAccessSpecs', 'GET_ACCESSSPECS'],
    ['GetROSpecs', 'GET_ROSPECS'],
    ['CloseConnection', 'CLOSE_CONNECTION'],
  ])
    expect(edgex(`edgex-r420/${name}Response-000`, `${type}_RESPONSE`)[0].LLRPStatus.StatusCode).toBe(
      'M_Success',
    );
});

test("the recordings of sllurp's tests have Wireshark's values", () => {
  const shown = (name, label) =>
    [
      ...bytesOf(`sllurp-impinj/${name}.wireshark.txt`)
        .toString()
        .matchAll(new RegExp(`^ +${label}: (\\w+)`, 'gm')),
    ].map(([, value]) => value.toUpperCase());
  const tags = decode('sllurp-impinj/ro-access-reports.hex').flatMap((report) => report.TagReportData);
  expect(tags).toHaveLength(45);
  expect(tags.map((tag) => (tag.EPC_96 ?? tag.EPCData).EPC)).toEqual(shown('ro-access-reports', 'EPC'));
  // Wireshark shows it without its sign.
  expect(tags.map((tag) => `${tag.PeakRSSI.PeakRSSI + 256}`)).toEqual(
    shown('ro-access-reports', 'Peak RSSI'),
  );
  expect(tags.map((tag) => `${tag.FirstSeenTimestampUTC.Microseconds}`)).toEqual(
    shown('ro-access-reports', 'Microseconds'),
  );

  const [{ ReaderEventNotificationData: greeting }] = decode('sllurp-impinj/connection-event.hex');
  expect([`${greeting.UTCTimestamp.Microseconds}`]).toEqual(shown('connection-event', 'Microseconds'));
  const [config] = decode('sllurp-impinj/reader-config-response.hex');
  const { contains } = JSON.parse(bytesOf('sllurp-impinj/expected.json'))['reader-config-response'];
  expect(Object.keys(config)).toEqual(expect.arrayContaining(contains));
  expect([`${config.ImpinjReaderTemperature.Temperature}`]).toEqual(
    shown('reader-config-response', 'Temperature'),
  );
});

test("frames from users' logs have the values that were logged", () => {
  const frames = JSON.parse(bytesOf('issue-logs/frames.json'));
  const messages = decode('issue-logs/frames.hex');
  const { logged } = frames[0];
  expect(messages.map(({ type }) => type)).toEqual(frames.flatMap((frame) => frame.logged.message ?? []));
  expect(messages[0].TagReportData).toEqual([
    {
      EPC_96: { EPC: logged['EPC-96'].toUpperCase() },
      ChannelIndex: { ChannelIndex: logged.ChannelIndex },
      LastSeenTimestampUTC: { Microseconds: logged.LastSeenTimestampUTC },
      TagSeenCount: { TagCount: logged.TagSeenCount },
    },
  ]);
  expect(messages[3].ReaderEventNotificationData).toHaveProperty('Uptime');
  expect(() => decodeRecording(Buffer.from(frames.find(({ notLlrp }) => notLlrp).hex), 'It')).toThrow(
    'no LLRP message starts with A5 5A',
  );
});
