import { randomUUID } from 'node:crypto';
import type { runValues } from '@/db/schema/runs';
import { LARGE_VALUE_CHARACTERS } from '@/engine/steps/journal';
import { jsonText } from '@/lib/json-text';
import type { Payload } from '@/model/run';
import { type StepRecord, type StepRef, stepName } from '@/model/step';
import { deltaOf } from './delta';

export type ValueRow = Pick<typeof runValues.$inferSelect, 'id' | 'baseId' | 'text'>;

export interface LargeValue {
  id: string;
  /** As JSON. */
  text: string;
  /** Of the deltas between it and a value that is stored whole. */
  chainCost: number;
}

const PARTS = ['output', 'held', 'assigned'] as const;
export type Part = (typeof PARTS)[number];

/** The large parts of a step, and the rows that must be committed with it. */
export type Packed = { [Key in Part]?: { id: string } } & { rows: ValueRow[] };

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

export function heldText({ value, files }: Payload): string {
  return `{"value":${jsonText(value)},"files":${jsonText(files)}}`;
}

/** A value is stored whole again once its chain would outweigh it, which keeps both storing and reading linear. */
function smallestRow(text: string, bases: LargeValue[]): { row: ValueRow; chainCost: number } {
  const id = randomUUID();
  let best: ReturnType<typeof smallestRow> = { row: { id, baseId: null, text }, chainCost: 0 };
  for (const base of bases) {
    if (base.text.length > text.length * MAX_BASE_RATIO) continue;
    const delta = deltaOf(text, base.text);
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
  note(part: Part, owner: string, value: LargeValue): void {
    this.known.set(`${part} ${owner}`, value);
    this.latest = value;
  }

  /** `onValue` is told of each large part. */
  pack(record: StepRecord, held?: Payload, onValue?: (part: Part, value: LargeValue) => void): Packed {
    const { output, assigns } = record;
    const texts = {
      output: output && jsonText(output.value),
      held: held && heldText(held),
      assigned: assigns && jsonText(assigns.value),
    };
    const packed: Packed = { rows: [] };
    for (const part of PARTS) {
      const text = texts[part];
      if (!text || text.length < LARGE_VALUE_CHARACTERS) continue;
      const bases = this.basesOf(record);
      let value = bases.find((base) => base.text === text);
      if (!value) {
        const { row, chainCost } = smallestRow(text, bases);
        packed.rows.push(row);
        value = { id: row.id, text, chainCost };
      }
      this.note(part, part === 'assigned' && assigns ? assigns.name : stepName(record), value);
      packed[part] = { id: value.id };
      onValue?.(part, value);
    }
    return packed;
  }

  private basesOf(record: StepRecord): LargeValue[] {
    const { sources, path, assigns } = record;
    const near: StepRef[] = [record, ...sources.map(({ from }) => ({ node: from, path }))];
    const keys = near.map(stepName).flatMap((name) => [`output ${name}`, `held ${name}`]);
    if (assigns) keys.push(`assigned ${assigns.name}`);
    const bases = new Set([...keys.map((key) => this.known.get(key)), this.latest]);
    return [...bases].filter((base) => base !== undefined);
  }
}
