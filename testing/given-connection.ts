import { requireType, resolveFields, secretsOf } from '@/domain/resources/connections/fields';

/** The `services` for `runFile` in which every name opens this connection, with no server to keep it. */
export function givenConnection(typeName: string, given: object) {
  const type = requireType(typeName);
  const fields = resolveFields(type, given);
  const id = crypto.randomUUID();
  const open = async (name) => ({
    id,
    revision: 1,
    name,
    type: typeName,
    fields,
    secrets: secretsOf(type, fields),
    sent: [],
  });
  return { connections: { open } };
}
