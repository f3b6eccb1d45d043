import { z } from 'zod';

/** One of several ways to fill in an object. The form shows the fields of one at a time. */
export interface FormMode {
  label: string;
  fields: string[];
}

/** Choices that the server lists. For a list they are for its items, and for a record, for its names. */
export interface ChoicesHint {
  /** One of `domain/insight/choices/sources.ts`. */
  source: string;
  /** Fields that must be set first, and that the source is given: siblings, or those of an object further out. */
  dependsOn?: readonly string[];
  /** The same, for fields that may stay empty. */
  narrowedBy?: readonly string[];
  /** Typed text is not offered as a value, as when the values are ids. */
  onlyListed?: boolean;
  /** They are browsed level by level. */
  isTree?: boolean;
  /** What to do when there are none. */
  empty?: string;
}

export type Syntax = 'javascript' | 'python' | 'sql' | 'json';

/** What a form cannot tell from a schema. None of it changes what is valid. */
export interface FormHint {
  /** Without it, the field's name in words. */
  label?: string;
  /** In place of the schema's description, where that speaks of the file rather than the form. */
  description?: string;
  placeholder?: string;
  /** Folded away until it is asked for or has a value. */
  advanced?: boolean;
  /** Shown only while a sibling has one of these values, given in lower case, or it has a value itself. */
  shownWhen?: { field: string; is: string[] };
  /** `field` offers the paths in the input, and `scalar` is text, a number, true or false. */
  control?:
    | 'process'
    | 'field'
    | 'longText'
    | 'cron'
    | 'timezone'
    | 'sample'
    | 'scalar'
    | 'schema'
    | 'block'
    | 'point';
  /**
   * Text is edited as code: in this language, or in the one that the sibling `from` names. A starter is shown
   * while there is no text, so it must be what then runs.
   */
  code?: { syntax: Syntax; from?: string; starters?: Partial<Record<Syntax, string>> };
  /** A number is a length of time in this unit. */
  unit?: 'seconds' | 'milliseconds';
  suggestions?: readonly string[];
  choices?: ChoicesHint;
  /** Names for the values of a choice, or for the kinds of a list's items. */
  options?: Record<string, string>;
  /** What applies while it is empty, if the schema does not say. */
  default?: string | number | boolean;
  /** `$input` is an item here: of the list in the sibling `of`, or else of the node's input. */
  perItem?: { of?: string };
  /** A `field` that is set, not read. */
  isWritten?: boolean;
  /** What one item of a list is called. */
  item?: string;
  /** The fields of an object stand side by side. */
  inline?: boolean;
  modes?: FormMode[];
  /** Hints for the fields of an object, or of a list's items. These come first, in this order. */
  fields?: Record<string, FormHint>;
  /** The node's fields can be filled in from text of this kind. */
  importFrom?: 'curl';
  /** Shown below an object's fields. */
  preview?: 'schedule';
}

export const formHints = z.registry<FormHint>();

/** For an `encodingName()`. */
export const ENCODING_HINT: FormHint = {
  advanced: true,
  suggestions: ['windows-1252', 'windows-1250', 'windows-1251', 'macintosh', 'shift_jis', 'gbk'],
};

/** For a list of `formFields()`. */
export const FORM_FIELDS_HINT: FormHint = {
  item: 'field',
  inline: true,
  fields: {
    name: {},
    label: {},
    type: { options: { boolean: 'Tick box' } },
    required: {},
    options: { item: 'option', shownWhen: { field: 'type', is: ['choice'] } },
    default: { advanced: true, control: 'scalar' },
    hint: { advanced: true },
  },
};
