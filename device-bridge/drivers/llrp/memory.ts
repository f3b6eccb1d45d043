import { isDeepStrictEqual } from 'node:util';

/** What actions have asked for, which a new connection must restore. */
export type ReaderMemory = {
  /** Absent until an action starts or stops the reading; the settings decide till then. */
  reading?: { isOn: boolean; antennas?: number[]; untilMs?: number; insteadOf: Overridden };
  /** As of the last connection's end. */
  tagsRead?: number;
  /** By pin, the state to rest in. */
  outputs?: Record<string, boolean>;
};

/** The settings that starting and stopping override. */
export type Overridden = { autoStart: boolean; antennas: number[] };

/** The later word counts: an action's over the settings, until those are changed. */
export function wantedReading(
  { reading }: ReaderMemory,
  settings: Overridden,
): { antennas: number[]; leftMs: number } {
  const asked = reading?.insteadOf.autoStart === settings.autoStart ? reading : undefined;
  const isOn = asked?.isOn ?? settings.autoStart;
  const named = isDeepStrictEqual(asked?.insteadOf.antennas, settings.antennas) ? asked?.antennas : undefined;
  return {
    antennas: named?.length ? named : settings.antennas,
    leftMs: isOn ? (asked?.untilMs ?? Number.POSITIVE_INFINITY) - Date.now() : 0,
  };
}
