import type { Manifest } from '@/model/manifest';
import { decideNode } from './decide';
import { failNode } from './fail';
import { filterNode } from './filter';
import { ifNode } from './if';
import { loopNode } from './loop';
import { mergeNode } from './merge';
import { parallelNode } from './parallel';
import { respondNode } from './respond';
import { switchNode } from './switch';
import { tryNode } from './try';
import { waitNode } from './wait';

export const manifest: Manifest = {
  nodes: [
    ifNode,
    filterNode,
    switchNode,
    decideNode,
    mergeNode,
    loopNode,
    parallelNode,
    tryNode,
    failNode,
    waitNode,
    respondNode,
  ],
};
