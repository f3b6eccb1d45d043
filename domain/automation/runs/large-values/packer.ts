import { randomUUID } from 'node:crypto';
import type { runValues } from '@/db/schema/runs';
import { LARGE_VALUE_CHARACTERS } from '@/engine/steps/journal';
import type { Json } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { extensionOf } from '@/lib/list-extensions';
import type { Payload } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import { type Delta, deltaOf } from './delta';

export type ValueRow = Pick<typeof runValues.$inferSelect, 'id' | 'baseId' | 'text'>;

export interface LargeValue {
  id: string;
  parsed: unknown;
  /** As JSON. */
  text: string;
  /** Of the deltas between it and a value that is stored whole. */
  chainCost: number;
}

const PARTS = ['output', 'bodyInput', 'assigned', 'alsoSends'] as const;
export type Part = (typeof PARTS)[number];

/** The large parts of a step, and the rows that must be committed with it. */
export type Packed = { [Key in Part]?: { id: string } } & {
  /** As its column holds it, whether it is large or not. */
  request?: string | undefined;
  rows: ValueRow[];
};

const ROW_OVERHEAD_CHARACTERS = 200;
// So that the search for what two values share costs no more than a few readings of the new one.
const MAX_BASE_RATIO = 4;

export function costOf({ baseId, text }: ValueRow): number {
  return baseId ? text.length + ROW_OVERHEAD_CHARACTERS : 0;
}

/** What a column holds in place of a large value. No JSON begins so. */
export function referenceTo({ id }: { id: string }): string {
  return `@${id}`;
}

export function referredId(column: string | null | undefined): string | undefined {
  return column?.startsWith('@') ? column.slice(1) : undefined;
}

export function payloadText({ value, files }: Payload): string {
  return `{"value":${jsonText(value)},"files":${jsonText(files)}}`;
}

/** For a list that was made by adding to one of the bases, the change is known without a look at either text. */
function deltasOf(
  { parsed, text }: Omit<LargeValue, 'id' | 'chainCost'>,
  bases: LargeValue[],
): [LargeValue, Delta][] {
  const extension = extensionOf(parsed);
  const extended = extension && bases.find((base) => base.parsed === extension.base);
  if (extended)
    return [[extended, [[0, extended.text.length - 1], `,${JSON.stringify(extension.added).slice(1)}`]]];
  return bases
    .filter((base) => base.text.length <= text.length * MAX_BASE_RATIO)
    .map((base) => [base, deltaOf(text, base.text)]);
}

/** A value is stored whole again once its chain would outweigh it, which keeps both storing and reading linear. */
function smallestRow(text: string, deltas: [LargeValue, Delta][]): { row: ValueRow; chainCost: number } {
  const id = randomUUID();
  let best: ReturnType<typeof smallestRow> = { row: { id, baseId: null, text }, chainCost: 0 };
  for (const [base, delta] of deltas) {
    if (delta.length === 1) continue;
    const row = { id, baseId: base.id, text: JSON.stringify(delta) };
    const chainCost = base.chainCost + costOf(row);
    if (chainCost < text.length && row.text.length < best.row.text.length) best = { row, chainCost };
  }
  return best;
}

/** Turns a run's large values into rows. It compares each with those that its step is likely to have made it from. */
export class Packer {
  private readonly known = new Map<string, LargeValue>();
  private latest: LargeValue | undefined;

  /** `owner` is a step's name, or for what is assigned the variable's. The value must be stored before any that follow. */
  note(part: Part | 'request', owner: string, value: LargeValue): void {
    this.known.set(`${part} ${owner}`, value);
    this.latest = value;
  }

  /** `onValue` is told of each large part. */
  pack(record: StepRecord, bodyInput?: Payload, onValue?: (value: LargeValue) => void): Packed {
    const { output, assigns, alsoSends } = record;
    const parts = { output: output?.value, bodyInput, assigned: assigns?.value, alsoSends };
    const packed: Packed = { rows: [] };
    for (const part of PARTS) {
      const parsed = parts[part];
      if (!parsed) continue;
      const text = part === 'bodyInput' ? payloadText(parsed as Payload) : jsonText(parsed as Json);
      if (text.length < LARGE_VALUE_CHARACTERS) continue;
      const value = this.place(record, { parsed, text }, packed.rows);
      this.note(part, part === 'assigned' && assigns ? assigns.name : stepName(record), value);
      packed[part] = { id: value.id };
      onValue?.(value);
    }
    return packed;
  }

  /** A large request is noted by its node, as a loop's next is most like its last. */
  packRequest(record: StepRecord, request: Json): Packed {
    const text = jsonText(request);
    if (text.length < LARGE_VALUE_CHARACTERS) return { request: text, rows: [] };
    const rows: ValueRow[] = [];
    const value = this.place(record, { parsed: request, text }, rows);
    this.note('request', record.node, value);
    return { request: referenceTo(value), rows };
  }

  /** Adds a row for the value, unless one that is stored already equals it. */
  private place(
    record: StepRecord,
    value: Pick<LargeValue, 'parsed' | 'text'>,
    rows: ValueRow[],
  ): LargeValue {
    const bases = this.basesOf(record);
    const equal = bases.find((base) => base.text === value.text);
    if (equal) return { ...equal, ...value };
    const { row, chainCost } = smallestRow(value.text, deltasOf(value, bases));
    rows.push(row);
    return { ...value, id: row.id, chainCost };
  }

  private basesOf(record: StepRecord): LargeValue[] {
    const { sources, path, assigns } = record;
    const near: StepRef[] = [record, ...sources.map(({ from }) => ({ node: from, path }))];
    const keys = near.map(stepName).flatMap((name) => [`output ${name}`, `bodyInput ${name}`]);
    keys.push(`request ${record.node}`);
    if (assigns) keys.push(`assigned ${assigns.name}`);
    const bases = new Set([...keys.map((key) => this.known.get(key)), this.latest]);
    return [...bases].filter((base) => base !== undefined);
  }
}
