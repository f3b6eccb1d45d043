import { request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import type { Json, JsonObject } from '@/lib/json';
import { type ConnectionType, formOf } from '@/model/connection-type';
import { untouchedFields } from './connection-fields';
import { CONNECTION, type Connection } from './documents';

export interface ConnectionValues {
  name: string;
  isActive: boolean;
  fields: JsonObject;
}

const PREFIX = 'fields.';

function flattened({ fields, ...rest }: ConnectionValues): Record<string, Json> {
  return {
    ...rest,
    ...Object.fromEntries(Object.entries(fields).map(([name, value]) => [PREFIX + name, value])),
  };
}

/** `useEdit`, with each of the type's fields merged by itself. */
export function useConnectionEdit(
  type: ConnectionType,
  stored: Connection | undefined,
): {
  opened: Connection | undefined;
  changesIn(values: ConnectionValues): Promise<Partial<ConnectionValues>>;
} {
  const form = formOf(type);
  const { opened, merge } = useEdit(stored, {
    valuesOf: (found) =>
      flattened({ name: found.name, isActive: found.isActive, fields: untouchedFields(type, found) }),
    reread: async ({ id }) => (await request(CONNECTION, { id })).connection,
    labels: {
      isActive: 'Active',
      ...Object.fromEntries(form.map(([name, { label }]) => [PREFIX + name, label])),
    },
  });
  return {
    opened,
    async changesIn(values) {
      // A secret is typed for the server that the form shows, and must not go to one that someone else has put in.
      const hasSecret = form.some(([name, { secret }]) => secret && name in values.fields);
      const anchors = hasSecret ? form.flatMap(([name, { secret }]) => (secret ? [] : PREFIX + name)) : [];
      const { changes } = await merge(flattened(values), anchors);
      const fields = Object.entries(values.fields).filter(([name]) => PREFIX + name in changes);
      return {
        ...('name' in changes && { name: values.name }),
        ...('isActive' in changes && { isActive: values.isActive }),
        ...(fields.length > 0 && { fields: Object.fromEntries(fields) }),
      };
    },
  };
}
