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
