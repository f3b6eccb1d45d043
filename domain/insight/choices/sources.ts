import type { FloorContext } from '@/domain/floor/context';
import { DEVICE_CHOICE_SOURCES } from '@/domain/floor/devices/choices';
import { ITEM_CHOICE_SOURCES } from '@/domain/floor/items/choices';
import { POINT_CHOICES } from '@/domain/floor/tasks/points';
import type { ChoiceSource } from '@/domain/resources/choices/source';
import { throughConnection } from '@/domain/resources/choices/through-connection';
import { CONNECTION_CHOICE_SOURCES } from '@/nodes/runners';

const all: ChoiceSource<FloorContext>[] = [
  ...DEVICE_CHOICE_SOURCES,
  POINT_CHOICES,
  ...ITEM_CHOICE_SOURCES,
  // Those that ask another system are listed in `nodes/`.
  ...CONNECTION_CHOICE_SOURCES.map(throughConnection),
];

export const CHOICE_SOURCES: ReadonlyMap<string, ChoiceSource<FloorContext>> = new Map(
  all.map((source) => [source.name, source]),
);
