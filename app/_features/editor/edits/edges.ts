import { outlineOf } from '@/app/_features/graph/outline';
import { DEFAULT_PORT } from '@/model/ports';
import type { ProcessEdge, ProcessFile } from '@/model/process-file';
import { keepingNames } from './keep-names';
import { inNames } from './problems';
import { EditRefusal } from './refusal';

export function edgeOf(from: string, port: string, to: string): ProcessEdge {
  return port === DEFAULT_PORT ? { from, to } : { from, port, to };
}

/** Refuses the edge if it brings a problem that the graph did not have. */
export function withEdge(file: ProcessFile, edge: ProcessEdge): ProcessFile {
  const connected = { ...file, edges: [...file.edges, edge] };
  const known = new Set(outlineOf(file).problems.map(({ node, message }) => `${node} ${message}`));
  const fresh = outlineOf(connected).problems.find(({ node, message }) => !known.has(`${node} ${message}`));
  if (fresh) throw new EditRefusal(inNames(file, fresh.message.replace(/^It\b/, `"${fresh.node}"`)));
  return connected;
}

export function connect(file: ProcessFile, edge: ProcessEdge): ProcessFile {
  return keepingNames(file, withEdge(file, edge));
}
