import type { Manifest } from '@/model/manifest';
import { explodeNode } from './explode';
import { logNode } from './log';
import { lookupNode } from './lookup';
import { maskNode } from './mask';
import { setNode } from './set';
import { transformNode } from './transform';
import { variableNode } from './variable';

export const manifest: Manifest = {
  nodes: [setNode, transformNode, explodeNode, lookupNode, maskNode, variableNode, logNode],
};
