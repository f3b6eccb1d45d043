import type { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import type { SentCredential } from '@/lib/redaction/echoes';
import type { Singletons } from '@/lib/singletons';
import type { Network } from './network';
import type { AccessToken, OAuthApp } from './oauth';

/** How a form shows one field of a connection, and how the field is kept. */
export interface ConnectionField<Value = never> {
  label: string;
  hint?: string;
  placeholder?: string;
  /** `lines` edits a list of texts, one a line. Without this, one line of text. */
  control?: 'lines' | 'multiline' | 'number' | 'checkbox' | 'select';
  /** The words for each value of a `select`. The form begins with the schema's default, or else the first. */
  options?: Record<string, string>;
  /** Folded away under "Advanced" until it is set. */
  advanced?: true;
  /** Text that is encrypted, never shown again, and removed from errors and logs. */
  secret?: true;
  /**
   * Whether this change is sure not to send the secrets anywhere new. Without it no change is, so
   * whoever edits the field must enter the secrets again.
   */
  keepsSecrets?(before: Value, after: Value): boolean;
}

/** All that is known of a kind of connection without using it. It is safe to load in a browser. */
export interface ConnectionType<Fields = unknown> {
  type: string;
  title: string;
  description: string;
  schema: z.ZodType<Fields>;
  /** In the order of the form. */
  form: NoInfer<{ [Name in keyof Fields]-?: ConnectionField<Fields[Name]> }>;
  /** Texts that are made from the secret fields and are as telling, such as a whole header. */
  derivedSecrets?(fields: NoInfer<Fields>): string[];
  /** Makes it a type whose account a person connects by OAuth. Its runners call `requestAsAccount`. */
  oauth?(fields: NoInfer<Fields>): OAuthApp;
  /** Where it leads, in one line. It is given none of the secret fields. */
  summary(fields: NoInfer<Fields>): string;
}

export function defineConnectionType<Fields>(type: ConnectionType<Fields>): ConnectionType<Fields> {
  return type;
}

export type FieldsOf<Type> = Type extends ConnectionType<infer Fields> ? Fields : never;

export function formOf({ form }: ConnectionType): [name: string, field: ConnectionField<unknown>][] {
  return Object.entries(form);
}

export interface TesterContext<Fields> {
  fields: Fields;
  network: Network;
  signal: AbortSignal;
  accessToken?: AccessToken | undefined;
  /** As those of an `OpenConnection`. */
  secrets?: string[];
}

export type WithSingletons<Context> = Context & { singletons: Singletons };

export interface ConnectionTester<Fields = unknown> {
  type: string;
  /** Says what worked, in a sentence, or throws a `StepError` that says what did not. */
  test(context: WithSingletons<TesterContext<Fields>>): Promise<string>;
  /** Whose account has been connected, such as its mail address. */
  accountName?(context: WithSingletons<TesterContext<Fields>>): Promise<string>;
}

export function defineTester<Fields>(
  { type }: ConnectionType<Fields>,
  test: ConnectionTester<Fields>['test'],
  accountName?: ConnectionTester<Fields>['accountName'],
): ConnectionTester<Fields> {
  return { type, test, accountName };
}

/** A connection with its secrets in the clear. It never leaves the runner that opened it. */
export interface OpenConnection<Fields = JsonObject> {
  id: string;
  /** Goes up with every edit, so that a pool can tell when its client is out of date. */
  revision: number;
  name: string;
  type: string;
  fields: Fields;
  /** What no error or log may hold. Whoever obtains a token with them adds it here. */
  secrets: string[];
  /** What the output may not hold. A runner that puts out a server's raw reply adds what its requests carried. */
  sent: SentCredential[];
  /** Set for a type that has `oauth`. */
  accessToken?: AccessToken | undefined;
}

/** The connections of the run's organization. */
export interface Connections {
  /** Throws a `StepError` unless there is an active one of that name and of one of those types. */
  open(name: string, types: readonly string[]): Promise<OpenConnection>;
}
