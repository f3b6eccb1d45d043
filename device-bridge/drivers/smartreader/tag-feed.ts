import type { DriverContext } from '@/device-bridge/core/driver';
import { TagBatches } from '@/device-bridge/core/rfid/tag-batches';
import { sparingly } from '@/device-bridge/core/wording';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import { describe, type JsonObject } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { megabytes } from '@/model/limits';
import type { SmartReaderSettings } from './definition/settings';
import { MAX_EVENT_LENGTH } from './object-splitter';
import { eventsIn, readsIn } from './reads';

const USE_MQTT =
  'have the reader publish to an MQTT broker, and choose MQTT under Tag Reports in the settings.';

export const NO_STREAM = `This release of SmartReader has no stream of tags: ${USE_MQTT}`;

const SILENCE = {
  stream: `Nothing has come on the reader's stream. Some releases of SmartReader, 4.0.1.13 among them, never send anything on it. If tags are in view, ${USE_MQTT}`,
  mqtt: 'Nothing has come from the reader by MQTT. If tags are in view, check that it publishes to the broker and topic in the settings.',
};

const SWITCHES = { stream: 'enableTagEventStream', mqtt: 'mqttEnabled' };

/** Turns what a reader sends into events, and explains on its page why nothing comes. */
export class TagFeed {
  /** Since the last start. */
  count = 0;
  private readonly batches: TagBatches;
  private readonly warn: (message: string) => void;
  private state: 'waiting' | 'explained' | 'flowing' = 'waiting';
  private readingSince: number | undefined;

  constructor(
    private readonly context: Pick<DriverContext, 'emit' | 'warn' | 'screenRead'>,
    public settings: SmartReaderSettings,
    private readonly readerSettings: JsonObject,
    private readonly silenceMs: number,
  ) {
    this.batches = new TagBatches(context);
    this.warn = sparingly((message) => context.warn(message));
    const name = SWITCHES[settings.tagSource];
    if (readerSettings[name] === '0')
      this.explain(
        `No tags will come while the reader's own setting ${name} is 0. Set it to 1 with the action "Change reader's settings", or choose the other way for tags to come.`,
      );
  }

  take(message: string | Buffer): void {
    for (const event of this.parse(message)) {
      if (this.isAnothers(event)) continue;
      const reads = readsIn(event, this.warn);
      // An empty object only keeps the stream open.
      if (reads.length > 0 || event.tag_reads) this.noteFlow();
      this.count += reads.length;
      this.batches.send(reads, this.settings);
    }
  }

  noteStatus(isReading: boolean): void {
    this.readingSince = isReading ? (this.readingSince ?? Date.now()) : undefined;
    if (this.readingSince !== undefined && Date.now() - this.readingSince >= this.silenceMs)
      this.explain(SILENCE[this.settings.tagSource]);
  }

  /** Shown until something comes. The first explanation is the most exact, and stays. */
  explain(message: string): void {
    if (this.state !== 'waiting') return;
    this.state = 'explained';
    this.context.warn(message);
  }

  /** Whether the reader's own setting of this name is one that the feed was set up by. */
  dependsOn(key: string): boolean {
    const { tagSource } = this.settings;
    return (
      key === SWITCHES[tagSource] ||
      (tagSource === 'mqtt' && ['readerName', 'mqttTagEventsTopic'].includes(key))
    );
  }

  flush(): void {
    this.batches.flush();
  }

  private noteFlow(): void {
    if (this.state === 'explained') this.context.warn(null);
    this.state = 'flowing';
  }

  private parse(message: string | Buffer): JsonObject[] {
    try {
      if (message.length > MAX_EVENT_LENGTH)
        throw new Error(`It is over the limit of ${megabytes(MAX_EVENT_LENGTH)}.`);
      const text = typeof message === 'string' ? message : decodeText(message, 'It');
      // An empty message is how a retained one is removed.
      return text ? eventsIn(parseJson(text, 'It')) : [];
    } catch (error) {
      this.warn(`A message from the reader was skipped. ${messageOf(error)}`);
      return [];
    }
  }

  /** Readers may share a topic. */
  private isAnothers({ readerName: sender }: JsonObject): boolean {
    const { readerName: own } = this.readerSettings;
    if (this.settings.tagSource !== 'mqtt' || !sender || !own || sender === own) return false;
    this.explain(
      `Only reads of the reader ${describe(sender)} have come by MQTT, and this is ${describe(own)}.`,
    );
    return true;
  }
}
