import type { Mention } from '@/engine/compile/names/mention';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { mentionsIn, placedNodesOf, type Replacement, rewritten } from './mentions';
import { marked } from './to-check';

export interface Names {
  id: string;
  label: string | undefined;
}

const WORD = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const RESERVED = 'if else end in and or not true false nil null input variables'.split(' ');

/** A bare name, written so that it means one thing whichever nodes are upstream. */
export function spelledOut({ start, end, role }: Mention, name: string): Replacement {
  const key = role === 'key' && WORD.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
  return { start, end, text: `${role === 'node' ? '$node' : '$input'}${key}` };
}

function respelled(mention: Mention, name: string): Replacement {
  const { source, start, end, spelling } = mention;
  if (spelling === 'plain') return { start, end, text: name };
  if (spelling === 'bare')
    return WORD.test(name) && !RESERVED.includes(name)
      ? { start, end, text: name }
      : spelledOut(mention, name);
  const before = source.slice(0, start).trimEnd();
  if (!before.endsWith('.')) {
    const text = source[start] === "'" && !/['\\]/.test(name) ? `'${name}'` : JSON.stringify(name);
    return { start, end, text };
  }
  if (WORD.test(name)) return { start, end, text: name };
  return { start: before.length - (before.endsWith('?.') ? 0 : 1), end, text: `[${JSON.stringify(name)}]` };
}

function afterRenaming({ name, role }: Mention, id: string): string {
  return role === 'sent'
    ? `What this node sends had the key “${name}”, which is now “${id}”. Check that its receiver expects that.`
    : `Here “${name}” may mean the node whose id is now “${id}”. If it does, change it.`;
}

/**
 * Gives nodes new names, by their present ids, so that every edge and expression means what it did. What may or may
 * not mean one of them is left for a person to check.
 */
export function withNames(file: ProcessFile, names: ReadonlyMap<string, Names>): ProcessFile {
  const idOf = (id: string): string => names.get(id)?.id ?? id;
  const formerIds = new Map([...names].map(([former, { id }]) => [id, former]));

  function newName({ name, node, role, isCertain }: Mention): string | undefined {
    if (!isCertain) return undefined;
    // The key of a sender's second port only begins with its id.
    if (role !== 'node') return node && idOf(node) + name.slice(node.length);
    const meant =
      node ??
      (file.nodes.find(({ id }) => id === name) ?? file.nodes.find(({ label }) => label === name))?.id;
    const next = meant === undefined ? undefined : names.get(meant);
    return meant === name ? next?.id : (next?.label ?? next?.id);
  }

  function mended(node: ProcessNode): ProcessNode {
    const mentions = mentionsIn(file).get(node.id) ?? [];
    const mendedNode = rewritten(node, mentions, (mention) => {
      const name = newName(mention) ?? mention.name;
      if (name !== mention.name) return respelled(mention, name);
      // A field of the input would be hidden by an upstream node that takes its name.
      const former = formerIds.get(name) ?? '';
      const isHidden =
        mention.spelling === 'bare' &&
        mention.role === 'key' &&
        placedNodesOf(file).get(node.id)?.upstream.get(former) === former;
      return isHidden ? spelledOut(mention, name) : undefined;
    });
    const unsure = mentions.filter(
      ({ node: meant, isCertain }) => meant && !isCertain && idOf(meant) !== meant,
    );
    return marked(mendedNode, unsure, (mention) => afterRenaming(mention, idOf(mention.node ?? '')));
  }

  return {
    ...file,
    nodes: file.nodes.map((node) => ({ ...mended(node), ...names.get(node.id) })),
    edges: file.edges.map((edge) => ({ ...edge, from: idOf(edge.from), to: idOf(edge.to) })),
  };
}
