import type { ConnectionType, FieldsOf, OpenConnection } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import type { Services } from '@/model/node-runner';

/** For a runner. The engine removes the connection's secrets from the step's error and log. */
export async function openConnection<Type extends ConnectionType>(
  { connections }: Pick<Services, 'connections'>,
  name: string,
  types: readonly Type[],
): Promise<OpenConnection<FieldsOf<Type>>> {
  if (!connections)
    throw new StepError(
      'CONNECTION',
      `The connection "${name}" needs a server, which keeps its secrets; publish the process with "millrace push" and run it there.`,
    );
  const accepted = types.map(({ type }) => type);
  return (await connections.open(name, accepted)) as OpenConnection<FieldsOf<Type>>;
}
