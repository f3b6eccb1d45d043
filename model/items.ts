/** The zone of an item that has expired, and the one that a new item comes from. */
export const ABSENT = 'ABSENT';
/** The zone of a located item that is in no zone of the current map. */
export const UNZONED = 'FACILITY';

/** A change of zone or facility, a move within a zone, and a sign of an item that has stayed where it was. */
export const TRANSITION_KINDS = ['zone', 'position', 'heartbeat'] as const;
export type TransitionKind = (typeof TRANSITION_KINDS)[number];

/** What `trigger.item` puts out. */
export type ItemEvent = {
  epc: string;
  tagId: string | null;
  gtin: string | null;
  kind: TransitionKind;
  fromZone: string;
  toZone: string;
  fromFloor: string | null;
  toFloor: string | null;
  fromFacility: string | null;
  toFacility: string;
  fromX: number | null;
  fromY: number | null;
  toX: number | null;
  toY: number | null;
  observationTime: string;
  jobId: string;
  deviceId: string;
};
