import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { downloadJson } from '@/app/_ui/download-json';
import { MoreMenu } from '@/app/_ui/menu';
import { blockAsJsonSchema, schemaAsJsonSchema } from '@/formats/schemas/to-json-schema';
import type { Schema } from '@/model/schema';
import { DELETE, type StoredSchema } from '../documents';

/** It exports what is saved. */
export function SchemaMenu({ stored, mayWrite }: { stored: StoredSchema; mayWrite: boolean }): ReactNode {
  const router = useRouter();
  const [isDeleting, setDeleting] = useState(false);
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
    <>
      <MoreMenu
        items={[
          ...(ofBlocks.length > 1 ? [whole] : []),
          ...ofBlocks,
          { title: 'Export for a process file', run: () => downloadJson(`${name}.json`, schema) },
          ...(mayWrite ? [{ title: 'Delete', run: () => setDeleting(true) }] : []),
        ]}
      />
      {isDeleting && (
        <ConfirmDialog
          label="Delete"
          question={`Delete ${name}?`}
          action={() => request(DELETE, { id }).then(() => router.push('/schemas'))}
          onClose={() => setDeleting(false)}
        >
          This cannot be undone. Runs under way have their own copy, and go on.
        </ConfirmDialog>
      )}
    </>
  );
}
