import type { NodeDefinition } from '@/model/node-definition';
import { basesNode, getNode, listNode, schemaNode } from './reads';
import { createManyNode, createNode, deleteManyNode, deleteNode, updateManyNode, updateNode } from './writes';

export const airtableNodes: NodeDefinition[] = [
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
];
