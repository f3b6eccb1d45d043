import { LRUCache } from 'lru-cache';
import type { Services } from '@/model/node-runner';
import type { Payload, RunFacts } from '@/model/run';
import type { StepRecord } from '@/model/step';
import type { LargeValue } from './large-values/packer';
import type { Progress } from './progress';

const MAX_CHARACTERS_EACH = 48_000_000;

export interface KnownRun {
  facts: RunFacts;
  row: Progress['run'];
  services: Services;
}

/** A record without its large values, and their ids. */
export interface BareRecord {
  record: StepRecord;
  outputId: string | undefined;
  alsoSendsId: string | undefined;
}

/** What an owner gives its bodies, or where that is. */
export type BodyInput = { payload: Payload } | { id: string };

/**
 * What this process has read of stored runs. Only what can never change is kept, so caches on several workers cannot
 * disagree, and a loop parses its list once however long it is. Each entry is set with its size in characters.
 */
export class RunCaches {
  readonly runs = new LRUCache<string, KnownRun>({ maxSize: MAX_CHARACTERS_EACH });
  readonly finishedSteps = new LRUCache<string, BareRecord>({ maxSize: MAX_CHARACTERS_EACH });
  readonly bodyInputs = new LRUCache<string, BodyInput>({ maxSize: MAX_CHARACTERS_EACH });
  readonly largeValues = new LRUCache<string, LargeValue>({ maxSize: MAX_CHARACTERS_EACH });
}
