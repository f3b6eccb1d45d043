import SchemaBuilder from '@pothos/core';
import type { Json } from '@/lib/json';
import type { Context } from './context';

interface SchemaTypes {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    JSON: { Input: Json; Output: Json };
    DateTime: { Input: Date; Output: Date };
  };
}

export type Types = PothosSchemaTypes.ExtendDefaultTypes<SchemaTypes>;

export const builder = new SchemaBuilder<SchemaTypes>({ defaultFieldNullability: false });

builder.queryType({ description: "Reads. Another organization's id is the same as an unknown one." });
builder.mutationType({ description: 'Changes.' });
builder.subscriptionType({ description: 'Live updates, over server-sent events.' });
