import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { confirming } from '@/app/_ui/confirm-button';
import { downloadJson } from '@/app/_ui/download-json';
import { DialogMenu } from '@/app/_ui/open-dialog';
import { blockAsJsonSchema, schemaAsJsonSchema } from '@/formats/schemas/to-json-schema';
import type { Schema } from '@/model/schema';
import { DELETE, type StoredSchema } from '../documents';

/** It exports what is saved. */
export function SchemaMenu({ stored, mayWrite }: { stored: StoredSchema; mayWrite: boolean }): ReactNode {
  const router = useRouter();

  const { id, name } = stored;
  const schema = { blocks: stored.blocks, edges: stored.edges } as Schema;
  const ofBlocks = schema.blocks.map((block) => ({
    title: `Export “${block.name}” as JSON Schema`,
    run: () => downloadJson(`${block.name}.schema.json`, blockAsJsonSchema(block)),
  }));
  const whole = {
    title: 'Export all as JSON Schema',
    run: () => downloadJson(`${name}.schema.json`, schemaAsJsonSchema(schema, name)),
  };
  return (
    <DialogMenu
      items={[
        ...(ofBlocks.length > 1 ? [whole] : []),
        ...ofBlocks,
        { title: 'Export for a process file', run: () => downloadJson(`${name}.json`, schema) },
      ]}
      dialogs={{
        Delete:
          mayWrite &&
          confirming({
            label: 'Delete',
            question: `Delete ${name}?`,
            action: () => request(DELETE, { id }).then(() => router.push('/schemas')),
            effect: 'This cannot be undone. Runs under way have their own copy, and go on.',
          }),
      }}
    />
  );
}
