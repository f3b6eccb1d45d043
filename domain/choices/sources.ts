import { CONNECTION_CHOICE_SOURCES } from '@/nodes/connections/choice-sources';
import type { ChoiceSource } from './source';
import { throughConnection } from './through-connection';

const all: ChoiceSource[] = [
  // Those that ask another system are listed in `nodes/`.
  ...CONNECTION_CHOICE_SOURCES.map(throughConnection),
];

export const CHOICE_SOURCES: ReadonlyMap<string, ChoiceSource> = new Map(
  all.map((source) => [source.name, source]),
);
