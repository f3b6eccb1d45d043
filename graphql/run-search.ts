import type { ObjectRef } from '@pothos/core';
import type { Page } from '@/domain/paging';
import type { Run } from '@/domain/runs/queries';
import { searchRuns } from '@/domain/runs/search';
import { builder, type SchemaTypes } from './builder';
import { pageArguments } from './connection';
import { needs } from './permissions';
import { RunStatusType } from './refs';

// The type is declared with `runs`, and Pothos finds it by this name.
const RunConnection = 'RunConnection' as unknown as ObjectRef<
  PothosSchemaTypes.ExtendDefaultTypes<SchemaTypes>,
  Page<Run>
>;

builder.queryField('searchRuns', (t) =>
  t.field({
    ...needs('process:read'),
    type: RunConnection,
    description: 'The runs that have this id, or this text in their input, result or error, newest first.',
    args: {
      text: t.arg.string({ required: true, description: 'At most 200 characters, in any case.' }),
      processId: t.arg.id(),
      status: t.arg({ type: RunStatusType }),
      createdFrom: t.arg({ type: 'DateTime', description: 'Only runs accepted at or after this time.' }),
      ...pageArguments(t.arg),
    },
    resolve: (_root, request, { platform, actor }) => searchRuns(platform, actor, request),
  }),
);
