import type { Mention } from '@/engine/compile/names/mention';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { mentionsIn, rewritten } from './mentions';
import { spelledOut } from './references';
import { isAbout, marked, unmarked } from './to-check';

/** Those that mean a node, by their places. */
function meaningNodes(file: ProcessFile, id: string): Map<string, Mention> {
  const mentions = (mentionsIn(file).get(id) ?? []).filter(({ node, role }) =>
    role === 'link' ? file.nodes.some((each) => each.id === node) : node && role !== 'sent',
  );
  return new Map(
    mentions.map((each) => [JSON.stringify([each.path, each.start, each.name, each.role]), each]),
  );
}

function lacking(some: Map<string, Mention>, others: Map<string, Mention>): Mention[] {
  return [...some].filter(([place]) => !others.has(place)).map(([, mention]) => mention);
}

function afterLoss({ name }: Mention): string {
  return `Here “${name}” came from the node of that id, which no longer gives it. Change it, or restore the node and its edges.`;
}

/**
 * Follows an edit, after which no name in the other nodes may silently mean something else: a bare id whose node is no
 * longer upstream would become a field of the input, and a key that came from a node would become nil.
 *
 * A config that is being typed is unfinished at times, and what then comes and goes is unsure. `onlyCertain` leaves that out.
 */
export function keepingNames(
  before: ProcessFile,
  after: ProcessFile,
  { onlyCertain = false } = {},
): ProcessFile {
  const configs = new Map(before.nodes.map(({ id, config }) => [id, config]));
  function kept(node: ProcessNode): ProcessNode {
    if (!node.config || configs.get(node.id) !== node.config) return node;
    const [was, is] = [meaningNodes(before, node.id), meaningNodes(after, node.id)];
    const lost = lacking(was, is).filter(({ isCertain }) => isCertain || !onlyCertain);
    const regained = lacking(is, was).filter(({ role }) => role !== 'node');
    const settled = unmarked(node, (each) => regained.some((mention) => isAbout(each, mention)));
    // Written out, such a name is a problem for as long as its node is not upstream.
    const spelled = rewritten(settled, lost, (mention) =>
      mention.role === 'node' && mention.spelling === 'bare' ? spelledOut(mention, mention.name) : undefined,
    );
    return marked(
      spelled,
      lost.filter(({ role }) => role !== 'node'),
      afterLoss,
    );
  }
  const nodes = after.nodes.map(kept);
  return nodes.every((node, index) => node === after.nodes[index]) ? after : { ...after, nodes };
}
