import type { ConnectionChoiceSource } from '@/model/choices';
import { Refusal } from '@/model/errors';
import { consult } from '../connections/consulting';
import type { ConnectionContext } from '../connections/context';
import type { ChoiceSource } from './source';

const TIMEOUT_SECONDS = 20;

export function throughConnection(source: ConnectionChoiceSource): ChoiceSource<ConnectionContext> {
  return {
    name: source.name,
    permission: source.permission,
    list(context, { organizationId }, request) {
      const name = request.given.connection;
      if (!name) throw new Refusal('BAD_INPUT', 'Give the name of a connection as "connection".');
      return consult(
        context,
        { organizationId, name, types: source.connectionTypes, timeoutSeconds: TIMEOUT_SECONDS },
        (access) => source.list({ ...access, ...request }),
      );
    },
  };
}
