import { fullGtin, GTIN_FORM } from '@/lib/epc';
import { describe } from '@/lib/json';
import type { BoxVerdict, FailureReason } from '@/model/devices/box-verdict';
import { messageOf } from '@/model/errors';
import { grouped } from '@/model/limits';
import { type BoxOrder, MAX_TAGS_IN_A_BOX, type TunnelSettings } from './definition/tunnel';
import { brokenRules, contentsOf } from './judge-box';
import type { RecentKeys } from './recent-keys';

/** What a tunnel needs of its reader. */
export interface TunnelReader {
  /** The tags of earlier boxes, which outlive a connection. */
  earlierTags: RecentKeys;
  /** Resolves when the reader is reading. It need not go on for longer than this. */
  boxBegan(longestSeconds: number): Promise<void>;
  boxEnded(): void;
  pulse(pin: number, durationMs: number): Promise<void>;
  announce(verdict: BoxVerdict): void;
  warn(message: string): void;
}

interface Box extends BoxOrder {
  startedAt: string;
  tags: Set<string>;
  repeats: Set<string>;
  overflowed: boolean;
  deadline: NodeJS.Timeout;
}

const TOO_MANY_TAGS: FailureReason = {
  code: 'TOO_MANY_TAGS',
  message: `It has more than ${grouped(MAX_TAGS_IN_A_BOX)} tags, and the rest were not counted.`,
};

const UNSEEN: FailureReason = { code: 'INTERRUPTED', message: 'It went in before the tunnel was watching.' };

/** Groups a reader's reads into boxes, and judges each as it leaves. */
export class Tunnel {
  private box: Box | undefined;
  /** Until then, a box may be inside that went in while nobody was watching. */
  private hasHadABox = false;

  constructor(
    private readonly reader: TunnelReader,
    private settings: TunnelSettings,
  ) {}

  /** They also hold for a box that is inside. */
  configure(settings: TunnelSettings): void {
    this.forgetExpired();
    this.settings = settings;
    if (settings.tunnelMode === 'off') this.interrupt('The validation was turned off while it was inside.');
  }

  /** Gives how many tags of earlier boxes are left. */
  forgetExpired(): number {
    return this.reader.earlierTags.keep(this.settings.tunnelTtlSeconds * 1_000);
  }

  onRead(epc: string): void {
    const { box, reader, settings } = this;
    if (!box || !epc || box.tags.has(epc) || box.repeats.has(epc)) return;
    if (box.tags.size + box.repeats.size >= MAX_TAGS_IN_A_BOX) box.overflowed = true;
    else if (reader.earlierTags.isRecent(epc, settings.tunnelTtlSeconds * 1_000)) box.repeats.add(epc);
    else box.tags.add(epc);
  }

  onInput(pin: number, isHigh: boolean): void {
    const { tunnelMode, tunnelStartInput, tunnelStartLevel, tunnelStopInput, tunnelStopLevel } =
      this.settings;
    const level = isHigh ? 'high' : 'low';
    if (tunnelMode !== 'input') return;
    const isStart = pin === tunnelStartInput && level === tunnelStartLevel;
    const isStop = pin === tunnelStopInput && level === tunnelStopLevel;
    if (isStop && this.box) void this.finish(this.box);
    else if (isStop && !isStart && !this.hasHadABox) void this.finish(this.open({}), UNSEEN);
    // With one edge for both, each box ends where the next begins.
    if (isStart && !this.box)
      this.start({}).catch((error: unknown) =>
        this.reader.warn(`The reader did not start for a box. ${messageOf(error)}`),
      );
  }

  async start(order: BoxOrder): Promise<{ startedAt: string }> {
    const { tunnelMode, tunnelTimeoutSeconds: seconds } = this.settings;
    if (tunnelMode === 'off')
      throw new Error("Tunnel validation is off. Turn it on in the reader's settings.");
    if (this.box)
      throw new Error(`A box has been in the tunnel since ${this.box.startedAt}. Stop that one first.`);
    const expectedGtin = order.expectedGtin ? fullGtin(order.expectedGtin) : undefined;
    if (order.expectedGtin && !expectedGtin)
      throw new Error(`${describe(order.expectedGtin)} is not ${GTIN_FORM}.`);
    const box = this.open({ ...order, expectedGtin });
    await this.reader.boxBegan(seconds);
    return { startedAt: box.startedAt };
  }

  async stop(): Promise<BoxVerdict> {
    if (!this.box) throw new Error('No box is in the tunnel. Start the validation first.');
    return this.finish(this.box);
  }

  /** Fails the box that is inside, if there is one. Its tags are not remembered, so it can be sent again at once. */
  interrupt(message: string): void {
    if (!this.box) return;
    this.reader.announce(this.takeOut(this.box, { code: 'INTERRUPTED', message }));
    this.reader.boxEnded();
  }

  private open(order: BoxOrder): Box {
    const seconds = this.settings.tunnelTimeoutSeconds;
    const timedOut: FailureReason = { code: 'TIMED_OUT', message: `It had not left after ${seconds} s.` };
    const box: Box = {
      ...order,
      startedAt: new Date().toISOString(),
      tags: new Set(),
      repeats: new Set(),
      overflowed: false,
      deadline: setTimeout(() => void this.finish(box, timedOut), seconds * 1_000),
    };
    this.box = box;
    this.hasHadABox = true;
    return box;
  }

  private takeOut(box: Box, fault: FailureReason | undefined): BoxVerdict {
    clearTimeout(box.deadline);
    this.box = undefined;
    const contents = contentsOf(box.tags);
    const broken = brokenRules(contents, box.repeats.size, {
      singleProduct: this.settings.tunnelSingleProduct,
      gtin: box.expectedGtin,
      quantity: box.expectedQuantity ?? this.settings.tunnelExpectedQuantity,
    });
    const reasons = [...(fault ? [fault] : []), ...(box.overflowed ? [TOO_MANY_TAGS] : []), ...broken];
    return {
      passed: reasons.length === 0,
      reasons,
      ...contents,
      repeats: box.repeats.size,
      reference: box.reference ?? null,
      output: null,
      outputError: null,
      startedAt: box.startedAt,
      timestamp: new Date().toISOString(),
    };
  }

  /** Never rejects. The output goes before all else, as the belt does not wait. */
  private async finish(box: Box, fault?: FailureReason): Promise<BoxVerdict> {
    const { reader, settings } = this;
    const verdict = this.takeOut(box, fault);
    const pin = verdict.passed ? settings.tunnelPassOutput : settings.tunnelFailOutput;
    const pulsing = pin === undefined ? undefined : reader.pulse(pin, settings.tunnelPulseMs);
    reader.boxEnded();
    for (const epc of [...box.tags, ...box.repeats]) reader.earlierTags.note(epc);
    try {
      await pulsing;
      verdict.output = pin ?? null;
    } catch (error) {
      verdict.outputError = messageOf(error);
    }
    reader.announce(verdict);
    return verdict;
  }
}
