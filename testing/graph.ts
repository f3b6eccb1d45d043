import { readJson } from '@/formats/parse-json';

/**
 * A process file in few words.
 *
 * `nodes` maps an id to `[type, config?, settings?]`. A webhook trigger called `start` is added unless there is
 * a trigger. Each edge is a chain such as `start > check:true > ship`.
 */
export function graph(nodes, edges: string[], settings?) {
  const listed = Object.entries<[string, object?, object?]>(nodes).map(([id, [type, config, own]]) => ({
    id,
    type,
    config,
    settings: own,
  }));
  const hasTrigger = listed.some(({ type }) => type.startsWith('trigger.'));
  const file = {
    format: 1,
    name: `Process ${crypto.randomUUID()}`,
    settings,
    nodes: hasTrigger ? listed : [{ id: 'start', type: 'trigger.webhook' }, ...listed],
    edges: edges.flatMap((chain) => {
      const stops = chain.split(' > ').map((stop) => stop.split(':'));
      return stops.slice(1).map(([to], index) => ({ from: stops[index][0], port: stops[index][1], to }));
    }),
  };
  return readJson(JSON.stringify(file));
}

/** A process of one node, called `it`. */
export function single(type: string, config?: object, settings?: object) {
  return graph({ it: [type, config, settings] }, ['start > it']);
}

/** A `set` node that puts out exactly these fields. */
export function gives(fields: object) {
  return ['set', { include: 'none', json: fields }];
}
