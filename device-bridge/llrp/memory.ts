/** What actions have asked for, which a new connection must restore. */
export type ReaderMemory = {
  /** Absent until an action starts or stops the reading; the settings decide till then. */
  reading?: { isOn: boolean; antennas?: number[]; untilMs?: number };
  tagsRead?: number;
  /** By pin, the state to rest in. */
  outputs?: Record<string, boolean>;
};
