/** Days from a run's end. Null keeps for good. */
export interface RunRetention {
  runDays: number | null;
  dataDays: number | null;
  fileDays: number | null;
  keepOnlyFailedData: boolean;
}

/** For what belongs to no process. */
export interface RecordRetention {
  deviceEventDays: number | null;
  itemHistoryDays: number | null;
  taskDays: number | null;
  modelCallDays: number | null;
}

export type Retention = RunRetention & RecordRetention;

export const KEEP_EVERYTHING: Retention = {
  runDays: null,
  dataDays: null,
  fileDays: null,
  keepOnlyFailedData: false,
  deviceEventDays: null,
  itemHistoryDays: null,
  taskDays: null,
  modelCallDays: null,
};

export const MAX_RETENTION_DAYS = 3_650;

/** A broker, a mailbox or a caller may deliver something again, and only its first run shows that it is a repeat. */
export const DEDUPLICATION_DAYS = 7;

/** A webhook's caller may still be waiting for the answer, or may ask again after a broken connection. */
export const UNFAILED_DATA_MINUTES = 5;
