import type { Manifest } from '@/model/manifest';
import { AIRTABLE_CONNECTIONS } from './connections';
import { basesNode, getNode, listNode, schemaNode } from './reads';
import { createManyNode, createNode, deleteManyNode, deleteNode, updateManyNode, updateNode } from './writes';

export const manifest: Manifest = {
  nodes: [
    listNode,
    getNode,
    createNode,
    updateNode,
    deleteNode,
    createManyNode,
    updateManyNode,
    deleteManyNode,
    basesNode,
    schemaNode,
  ],
  connectionTypes: AIRTABLE_CONNECTIONS,
};
