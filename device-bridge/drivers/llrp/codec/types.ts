import type { Field } from './fields';
import type { GEN2_PARAMETERS } from './gen2-parameters';
import type { IMPINJ_LISTS, IMPINJ_MESSAGES, IMPINJ_PARAMETERS } from './impinj';
import type { CORE_MESSAGES } from './messages';
import type { CORE_PARAMETERS } from './parameters';

// The types of decoded values, derived from the tables.

type Parameters = typeof CORE_PARAMETERS & typeof GEN2_PARAMETERS & typeof IMPINJ_PARAMETERS;
type Messages = typeof CORE_MESSAGES & typeof IMPINJ_MESSAGES;

type Extensions = {
  -readonly [Name in keyof typeof IMPINJ_PARAMETERS]?: Name extends (typeof IMPINJ_LISTS)[number]
    ? Parameter<Name>[]
    : Parameter<Name>;
};

interface Extras extends Extensions {
  /** Vendors' parameters that the tables lack. */
  Custom?: Parameter<'Custom'>[];
  /** Other parameters that the tables lack. */
  Unknown?: { Type: number; Data: string }[];
  /** Known parameters that are out of place, or one too many, each under its name. */
  Unexpected?: object[];
}

type Fields<Layout> = {
  -readonly [Key in keyof Layout as Layout[Key] extends string ? never : Key]: Layout[Key] extends Field<
    infer Value
  >
    ? Value
    : never;
};

type Children<Layout> = {
  -readonly [Key in keyof Layout & keyof Parameters as Layout[Key] extends string
    ? Key
    : never]?: Layout[Key] extends 'many' ? Parameter<Key>[] : Parameter<Key>;
};

type Shape<Layout> = Fields<Layout> & Children<Layout> & Extras;

export type Parameter<Name extends keyof Parameters> = Shape<Parameters[Name][1]>;

export type MessageType = keyof Messages;
export type Body<Type extends MessageType> = Shape<Messages[Type][1]>;

export type Message<Type extends MessageType = MessageType> = {
  [Each in Type]: { type: Each; id: number; version: number } & Body<Each>;
}[Type];

interface UnknownMessage {
  type: 'UNKNOWN';
  id: number;
  version: number;
  MessageType: number;
  Data: string;
}

export type AnyMessage = Message | UnknownMessage;

/** The messages that are answered. */
export type RequestType = {
  [Type in MessageType]: `${Type}_RESPONSE` extends MessageType ? Type : never;
}[MessageType];
export type ResponseTo<Type extends RequestType> = `${Type}_RESPONSE` & MessageType;
