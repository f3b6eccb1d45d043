import type { ReaderType } from './readers';

export const JOB_TYPES = ['INVENTORY', 'LOCATION'] as const;
export type JobType = (typeof JOB_TYPES)[number];

/** How a job turns reads into the whereabouts of items. */
export interface Tracking {
  /** How often zones are decided, from the reads since the last time. */
  reportingIntervalSeconds: number;
  /** Over how long a location job averages a tag's positions. */
  computeWindowSeconds: number;
  /** A tag that is not read for this long is absent. Null for never. */
  tagExpirySeconds: number | null;
  /** A tag that is read but does not move is reported this often. Null for never. */
  tagHeartbeatSeconds: number | null;
  /** A location job ignores smaller moves. */
  minimumMovementMetres: number;
}

export const DEFAULT_TRACKING: Readonly<Tracking> = {
  reportingIntervalSeconds: 1,
  computeWindowSeconds: 10,
  tagExpirySeconds: null,
  tagHeartbeatSeconds: null,
  minimumMovementMetres: 1,
};

/** It names either one reader or a type. */
export interface Mapping {
  deviceId: string | null;
  readerType: ReaderType | null;
  configurationId: string;
}

interface Mapped {
  /** For readers that no mapping names. Without one, they are no part of the job. */
  defaultConfigurationId: string | null;
  mappings: Mapping[];
}

export function configurationIdsOf({ defaultConfigurationId, mappings }: Mapped): string[] {
  const ids = [defaultConfigurationId, ...mappings.map(({ configurationId }) => configurationId)];
  return [...new Set(ids.filter((id) => id !== null))];
}

/** A reader's own mapping counts before its type's, and that before the default. */
export function configurationIdFor(
  { defaultConfigurationId, mappings }: Mapped,
  reader: { deviceId: string; type: ReaderType },
): string | null {
  const mapping =
    mappings.find(({ deviceId }) => deviceId === reader.deviceId) ??
    mappings.find(({ readerType }) => readerType === reader.type);
  return mapping?.configurationId ?? defaultConfigurationId;
}
