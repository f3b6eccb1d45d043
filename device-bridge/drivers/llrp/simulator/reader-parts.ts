import type { Parameter } from '../codec/types';
import type { AccessSpecs } from './access-specs';
import type { Configuration } from './configuration';
import type { Field } from './field';
import type { Hardware } from './hardware';

/** The parts of the reader that a scan works with. */
export interface ReaderParts {
  hardware: Hardware;
  field: Field;
  configuration: Configuration;
  accessSpecs: AccessSpecs;
  readsPerSecond: number;
  /** While no client takes reports, no tag is read, so that the count of reads is one that a client can reach. */
  isHeard(): boolean;
  report(reports: Parameter<'TagReportData'>[], reads: number): void;
  reportLocations(reports: Parameter<'ImpinjExtendedTagInformation'>[]): void;
}
