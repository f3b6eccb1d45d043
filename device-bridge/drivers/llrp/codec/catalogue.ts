import { type Field, many, type Table } from './fields';
import { GEN2_PARAMETERS } from './gen2-parameters';
import { IMPINJ_LISTS, IMPINJ_MESSAGES, IMPINJ_PARAMETERS } from './impinj';
import { CORE_MESSAGES } from './messages';
import { CORE_PARAMETERS } from './parameters';

/** The type number of every vendor's message and parameter. */
export const CUSTOM = 1023;
export const FIRST_TYPE_WITH_LENGTH = 128;

/** A row of a table, as the encoder and the decoder use it. */
export interface Entry {
  name: string;
  /** For an Impinj extension, the subtype. */
  number: number;
  isImpinj: boolean;
  fields: [string, Field<unknown>][];
  /** The parameters that it may hold, in the order of the wire, and whether each makes a list. */
  children: Map<string, boolean>;
}

interface Catalogue {
  byName: Map<string, Entry>;
  byType: Map<number, Entry>;
  byImpinjSubtype: Map<number, Entry>;
}

const LISTS: readonly string[] = IMPINJ_LISTS;

/** What any message or parameter may hold after its own children, and whether each makes a list. */
export const EXTENSIONS: ReadonlyMap<string, boolean> = new Map([
  ...Object.keys(IMPINJ_PARAMETERS).map((name) => [name, LISTS.includes(name)] as const),
  ['Custom', true],
]);

function entriesOf(table: Table, isImpinj: boolean): Entry[] {
  return Object.entries(table).map(([name, [number, layout]]) => {
    const entry: Entry = { name, number, isImpinj, fields: [], children: new Map() };
    for (const [key, item] of Object.entries(layout)) {
      if (typeof item === 'string') entry.children.set(key, item === many);
      else entry.fields.push([key, item]);
    }
    return entry;
  });
}

function catalogueOf(core: Table, impinj: Table): Catalogue {
  const standard = entriesOf(core, false);
  const extensions = entriesOf(impinj, true);
  return {
    byName: new Map([...standard, ...extensions].map((entry) => [entry.name, entry])),
    byType: new Map(standard.map((entry) => [entry.number, entry])),
    byImpinjSubtype: new Map(extensions.map((entry) => [entry.number, entry])),
  };
}

export const MESSAGES = catalogueOf(CORE_MESSAGES, IMPINJ_MESSAGES);
export const PARAMETERS = catalogueOf({ ...CORE_PARAMETERS, ...GEN2_PARAMETERS }, IMPINJ_PARAMETERS);
