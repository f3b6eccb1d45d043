export const STOP_REASONS = ['REQUESTED', 'DURATION_REACHED', 'READER_REFUSED'] as const;
export type StopReason = (typeof STOP_REASONS)[number];

/** A reader as it was when its job started. */
export interface JobReader {
  deviceId: string;
  name: string;
  configurationName: string;
}
