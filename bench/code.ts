import assert from 'node:assert/strict';
import { Singletons } from '@/lib/singletons';
import { LANGUAGE_NAMES, LANGUAGES, type Language } from '@/nodes/core/code/languages';
import { snapshotMaker } from '@/nodes/core/code/python-snapshot';
import { runCode } from '@/nodes/core/code/run-code';

// What a call costs that totals an order of 20 lines: the first, which starts a sandbox, and later ones back to back.

const CALLS = 300;
const LINES = Array.from({ length: 20 }, (_, at) => ({ sku: `SKU-${at}`, qty: at, price: 3 }));
const TOTAL = 570;

const CODE: Record<Language, string> = {
  javascript:
    'return { id: input.id, total: input.lines.reduce((sum, line) => sum + line.qty * line.price, 0) }',
  python: 'return {"id": input["id"], "total": sum(line["qty"] * line["price"] for line in input["lines"])}',
};

const singletons = new Singletons();

async function timedCall(language: Language, id: number): Promise<number> {
  const call = { organizationId: 'bench', language, code: CODE[language], input: { id, lines: LINES } };
  const startedAt = performance.now();
  const result = await runCode({ ...call, singletons, signal: new AbortController().signal });
  const ms = performance.now() - startedAt;
  assert.deepEqual(result, { id, total: TOTAL });
  return ms;
}

await snapshotMaker()();
for (const language of LANGUAGES) {
  const cold = await timedCall(language, 0);
  const warm: number[] = [];
  for (let id = 1; id <= CALLS; id += 1) warm.push(await timedCall(language, id));
  warm.sort((a, b) => a - b);
  const [median, p95] = [0.5, 0.95].map((share) => warm[Math.floor(share * CALLS)]?.toFixed(1));
  process.stdout.write(
    `${LANGUAGE_NAMES[language]}: cold ${cold.toFixed(0)} ms; warm ${median} ms, p95 ${p95} ms, over ${CALLS} calls\n`,
  );
}
