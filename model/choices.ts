import type { ConnectionType, FieldsOf, OpenConnection } from './connection-type';
import type { Services } from './node-runner';
import type { Permission } from './permissions';

/** One thing that a field can be set to. */
export interface Choice {
  value: string;
  /** Without it, the value. */
  label?: string | undefined;
  /** A word or two beside the label, such as a column's type. */
  detail?: string | undefined;
  /** In a tree: the source lists more when it is given this one as `parent`. */
  hasChildren?: boolean | undefined;
  /** In a tree: it only holds others, and cannot be chosen. */
  isFolder?: boolean | undefined;
}

export interface ChoiceRequest {
  /** The values of the fields that the form's hint `dependsOn`. One that is not set is missing. */
  given: Record<string, string | undefined>;
  /** What was typed. The answer is narrowed by it anyway, so only a source with very many need look. */
  search: string;
}

export interface ConnectionChoiceContext<Fields> extends ChoiceRequest {
  connection: OpenConnection<Fields>;
  services: Services;
  signal: AbortSignal;
}

/** Choices that another system holds. It is asked through the connection that `given.connection` names. */
export interface ConnectionChoiceSource<Type extends ConnectionType = ConnectionType> {
  name: string;
  permission: Permission;
  connectionTypes: readonly Type[];
  /** Throws a `StepError` that says why it could not. */
  list(context: ConnectionChoiceContext<FieldsOf<Type>>): Promise<Choice[]>;
}

export function defineConnectionChoices<Type extends ConnectionType>(
  source: ConnectionChoiceSource<Type>,
): ConnectionChoiceSource {
  return source as ConnectionChoiceSource;
}

export function matching<Each extends Choice>(choices: Each[], search: string): Each[] {
  const wanted = search.trim().toLowerCase();
  return choices.filter(
    ({ value, label }) => value.toLowerCase() === wanted || (label ?? value).toLowerCase().includes(wanted),
  );
}
