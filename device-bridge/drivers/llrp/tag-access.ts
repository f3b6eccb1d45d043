import { seconds } from '@/device-bridge/core/wording';
import { unlessAborted } from '@/lib/abort';
import type { Parameter } from './codec/types';
import type { Inventory } from './inventory';
import type { Link } from './link';
import { accessSpec, type Operation, TID_OPERATION_ID, TID_SPEC_ID } from './specs';
import { epcOf } from './tag-events';
import type { Timeouts } from './timeouts';

/** Some readers try AccessSpecs by their ids and some by their age, so this one is both lower and added first. */
const SPEC_ID = TID_SPEC_ID - 1;
const OPERATION_IDS = 60_000;

type Report = Parameter<'TagReportData'>;

/** The result of a read or a write, and whose it is. */
export interface Outcome {
  epc: string | undefined;
  Result?: string | number;
  ReadData?: string;
  NumWordsWritten?: number;
}

interface Circumstances {
  /** Looks for this tag alone. */
  seeking: Parameter<'ROSpec'>;
  /** The AccessSpecs that other tags go on getting. */
  alongside: Parameter<'AccessSpec'>[];
  signal: AbortSignal;
}

/** Operations on one tag, which a reader does only when a running ROSpec comes upon it. */
export class TagAccess {
  private count = 0;

  constructor(
    private readonly link: Link,
    private readonly inventory: Inventory,
    private readonly timeouts: Timeouts,
  ) {}

  /** Leaves its specs in the reader, for the next operation or for the caller to replace. */
  async perform(
    epc: string,
    operation: (id: number) => Operation,
    { seeking, alongside, signal }: Circumstances,
  ): Promise<Outcome> {
    signal.throwIfAborted();
    const id = TID_OPERATION_ID + 1 + (this.count++ % OPERATION_IDS);
    const result = Promise.withResolvers<Outcome>();
    const listen = (reports: Report[]): void => {
      for (const report of reports) {
        // Some readers run every AccessSpec that matches, so a report may hold other results too.
        const read = report.C1G2ReadOpSpecResult?.find(({ OpSpecID }) => OpSpecID === id);
        const write = report.C1G2WriteOpSpecResult?.find(({ OpSpecID }) => OpSpecID === id);
        if (read || write) result.resolve({ ...read, ...write, epc: epcOf(report) });
      }
    };
    const within = (ms: number): Promise<Outcome | undefined> => {
      const late = Promise.withResolvers<undefined>();
      const timer = setTimeout(() => late.resolve(undefined), ms);
      return unlessAborted(
        Promise.race([result.promise, late.promise]),
        AbortSignal.any([signal, this.link.ended]),
      ).finally(() => clearTimeout(timer));
    };

    this.link.on('tags', listen);
    try {
      await this.inventory.setAccessSpecs([accessSpec(SPEC_ID, epc, 1, operation(id)), ...alongside]);
      // The reading goes on undisturbed if it meets the tag. It will not if the tag keeps quiet, or is filtered out.
      const passing = this.inventory.isReported && (await within(this.timeouts.passingTagMs));
      if (passing) return passing;
      await this.inventory.run({ spec: seeking, isReported: false });
      const sought = await within(this.timeouts.soughtTagMs);
      if (sought) return sought;
      // The tag may yet be written to, until the reader has withdrawn the spec.
      await this.inventory.setAccessSpecs(alongside);
      const last = await within(0);
      if (last) return last;
      throw new Error(`The reader did not find the tag ${epc} in ${seconds(this.timeouts.soughtTagMs)}.`);
    } finally {
      this.link.off('tags', listen);
    }
  }
}
