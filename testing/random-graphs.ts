import fc from 'fast-check';
import { gives, graph } from './graph';

const LEAVES = ['set', 'call', 'wait', 'count'];

/**
 * Nested shapes. Where parts run at once, a failure in one would cut the others short at a point that depends
 * on timing. So failures stand only where nothing runs beside them, or inside a try that catches them.
 */
function shapes(depth, mayFail) {
  const leaf = fc.record({ kind: fc.constantFrom(...LEAVES, ...(mayFail ? ['fail'] : []), 'handled') });
  if (depth === 0) return fc.array(leaf, { minLength: 1, maxLength: 2 });
  const [alone, beside] = [shapes(depth - 1, mayFail), shapes(depth - 1, false)];
  const of = (kind, ...parts) => fc.record({ kind: fc.constant(kind), parts: fc.tuple(...parts) });
  const shape = fc.oneof(
    leaf,
    of('if', alone, alone),
    of('fork', beside, beside),
    of('parallel', beside, beside),
    of('loop', alone),
    of('concurrent loop', beside),
    of('catch', shapes(depth - 1, true), alone, alone),
    of('finally', alone, alone),
  );
  return fc.array(shape, { minLength: 1, maxLength: 3 });
}

function toFile(top, url) {
  const nodes = {};
  const edges = [];
  // Every value depends on all that came before it, so a wrong delivery anywhere shows in the result.
  const mix = () =>
    gives({
      n: `{{ reduce(split(toString($input), ""), (#acc * 31 + indexOf(split("0123456789", ""), #) + 2) % 1009, ${edges.length}) }}`,
    });

  function add(node, ...sources) {
    const id = `n${Object.keys(nodes).length}`;
    nodes[id] = node;
    edges.push(...sources.map((source) => `${source} > ${id}`));
    return id;
  }
  const chain = (list, from) => list.reduce((source, shape) => place(shape, source), from);
  function owner(node, from, ports, parts) {
    const id = add(node, from);
    for (const [index, port] of ports.entries()) chain(parts[index], `${id}:${port}`);
    return add(mix(), `${id}:done`);
  }

  function place({ kind, parts }, from) {
    switch (kind) {
      case 'call':
        return add(
          gives({ n: '{{ data }}' }),
          add(['http', { url: `${url}/{{ len(toString($input)) }}` }], from),
        );
      case 'wait':
        return add(['wait', { seconds: 0.02 }], from);
      case 'count':
        return add(['variable', { name: 'count', value: '{{ (variables.count ?? 0) + 1 }}' }], from);
      case 'fail':
        return add(['fail', { message: '{{ $input }}' }], from);
      case 'handled':
        return add(mix(), `${add(['fail', { message: '{{ $input }}' }, { onError: 'port' }], from)}:error`);
      case 'if': {
        const id = add(['if', { when: 'n % 2 == 0' }], add(mix(), from));
        return add(mix(), chain(parts[0], `${id}:true`), chain(parts[1], `${id}:false`));
      }
      case 'fork': {
        const id = add(mix(), from);
        return add(mix(), ...parts.map((part) => chain(part, id)));
      }
      case 'parallel':
        return owner(['parallel'], from, ['branch', 'branch'], parts);
      case 'loop':
        return owner(['loop', { items: [1, 2] }], from, ['each'], parts);
      case 'concurrent loop':
        return owner(['loop', { items: [1, 2, 3], concurrency: 2 }], from, ['each'], parts);
      case 'catch':
        return owner(['try'], from, ['try', 'catch', 'finally'], parts);
      case 'finally':
        return owner(['try'], from, ['try', 'finally'], parts);
      default:
        return add(mix(), from);
    }
  }

  add(gives({ last: '{{ $input }}', count: '{{ variables.count }}' }), chain(top, 'start'));
  return graph(nodes, edges);
}

/** Process files whose result does not depend on timing. Their calls go to `url`, which should echo the path. */
export function randomGraphs(url: string) {
  return shapes(2, true).map((top) => toFile(top, url));
}
