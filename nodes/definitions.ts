import type { NodeCatalog, NodeDefinition } from '@/model/node-definition';
import { browserNode } from './browser/browser';
import { codeNode } from './code/code';
import { dataNodes } from './data/definitions';
import { deviceNodes } from './devices/definitions';
import { tableReadNode } from './files/table-read';
import { tableWriteNode } from './files/table-write';
import { approvalNode } from './handoff/approval';
import { subprocessNode } from './handoff/subprocess';
import { httpNode } from './http/http';
import { logicNodes } from './logic/definitions';
import { ocrNode } from './ocr/ocr';
import { triggerNodes } from './triggers/definitions';

const all: NodeDefinition[] = [
  ...triggerNodes,
  ...logicNodes,
  subprocessNode,
  approvalNode,
  ...dataNodes,
  codeNode,
  httpNode,
  browserNode,
  ...deviceNodes,
  tableReadNode,
  tableWriteNode,
  ocrNode,
];

export const NODE_DEFINITIONS: NodeCatalog = new Map(all.map((definition) => [definition.type, definition]));
