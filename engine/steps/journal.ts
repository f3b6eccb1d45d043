import type { Json, JsonObject } from '@/lib/json';
import type { Answer, Payload } from '@/model/run';
import type { StepRecord, StepRef } from '@/model/step';

/** From this length as JSON, a journal takes care to keep a value only once. */
export const LARGE_VALUE_CHARACTERS = 4_096;

export interface Begun {
  record: StepRecord;
  /** The run has been asked to stop, which its host may not have heard yet. */
  cancelRequested: boolean;
}

/** Where one run's steps are stored. */
export interface Journal {
  read(step: StepRef): Promise<StepRecord | undefined>;
  readMany(steps: StepRef[]): Promise<(StepRecord | undefined)[]>;
  /**
   * Stores a step, unless a finished one is there already, and gives what is stored afterwards. An owner
   * that opens also stores what it holds for its bodies: its input, or a loop's items.
   */
  write(record: StepRecord, bodyInput?: Payload): Promise<StepRecord>;
  /** As `write`, for an effect that goes out as soon as this resolves. Its request replaces an earlier attempt's. */
  begin(record: StepRecord, request?: Json): Promise<Begun>;
  readBodyInput(owner: StepRef): Promise<Payload>;
  readVariables(): Promise<JsonObject>;
  /** The first answer that any step gave. */
  readAnswer(): Promise<Answer | null>;
}
