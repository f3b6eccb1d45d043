import { ValueError } from '@/expression/syntax/errors';
import { describe, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { grouped } from '@/model/limits';
import { fillName, fillObject, fillWholeNumber } from '@/nodes/kit/config-values';
import { viaConnector } from '@/nodes/kit/connections/connector';
import { inField } from '@/nodes/kit/in-field';
import { defineSender } from '@/nodes/kit/sender';
import { elasticsearch } from './connector';
import { elasticsearchIndexNode, elasticsearchSearchNode, RESULT_WINDOW } from './definitions';

const [, MAX_HITS] = RESULT_WINDOW;

function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** Only the author can name several indexes, so that a value in the name cannot widen a search to others. */
function fillIndex(template: string, evaluate: Evaluator): string {
  const index = fillName('index', template, evaluate);
  const widening = /[*,:]|^[_.]/g;
  if (countOf(index, widening) <= countOf(template.replace(/\{\{.*?\}\}/gs, 'x'), widening)) return index;
  return inField('index', () => {
    throw new ValueError(
      `${describe(index)} could name other indexes, through a value that an expression gave.`,
    );
  });
}

const searchRunner = defineSender(elasticsearchSearchNode, {
  request({ config, evaluate }) {
    const from = fillWholeNumber('from', config.from, RESULT_WINDOW, evaluate);
    return {
      index: fillIndex(config.index, evaluate),
      query: fillObject('query', config.query, evaluate),
      size: fillWholeNumber('size', config.size ?? MAX_HITS - from, RESULT_WINDOW, evaluate),
      from,
      sort: config.sort.map(({ field, desc }) => ({ [field]: desc ? ('desc' as const) : ('asc' as const) })),
    };
  },
  async send(request, context) {
    const { config, signal } = context;
    const found = await viaConnector(context, elasticsearch, (client) =>
      client.search<Json>(
        { ...request, track_total_hits: true, allow_partial_search_results: false },
        { signal },
      ),
    );
    const { total: counted = 0, hits } = found.hits;
    const total = typeof counted === 'number' ? counted : counted.value;
    if (config.size === undefined && total > MAX_HITS)
      throw new StepError(
        'TOO_LARGE',
        `${grouped(total)} documents match, and a search reaches ${grouped(MAX_HITS)}. Narrow the query, or set "size".`,
      );
    return {
      output: {
        total,
        hits: hits.map(({ _id = null, _index, _score = null, _source = null }) => ({
          id: _id,
          index: _index,
          score: _score,
          document: _source,
        })),
      },
    };
  },
});

const indexRunner = defineSender(elasticsearchIndexNode, {
  request: ({ config, evaluate, stepKey }) => ({
    index: fillIndex(config.index, evaluate),
    id: config.id === undefined ? stepKey : fillName('id', config.id, evaluate),
    document: fillObject('document', config.document, evaluate),
    refresh: config.waitUntilSearchable && ('wait_for' as const),
  }),
  async send(request, context) {
    const { _id, _index, result } = await viaConnector(context, elasticsearch, (client) =>
      client.index(request, { signal: context.signal }),
    );
    return { output: { id: _id, index: _index, result } };
  },
});

export const elasticsearchRunners = [searchRunner, indexRunner];
