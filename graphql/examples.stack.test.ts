import { readFileSync } from 'node:fs';
import { createClient } from 'graphql-sse';
import { expect, test } from 'vitest';
import { startStack } from '@/testing/stack';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();
const manual = readFileSync('docs/reference/api.md', 'utf8');
const blockIn = (text, kind) => text.split(`\`\`\`${kind}\n`)[1]?.split('```')[0];

async function send(query, variables) {
  if (!query.startsWith('subscription')) return org.send(query, variables);
  const client = createClient({ url: `${stack.url}/api/graphql`, headers: { 'x-api-key': org.key } });
  return (await Array.fromAsync(client.iterate({ query, variables }))).at(-1);
}

test('the examples of docs/reference/api.md give the results that it shows', async () => {
  const examples = manual.split('\n### ').slice(1);
  expect(examples).toHaveLength(manual.match(/```graphql/g).length);
  const seen = {};
  const filled = (json) => JSON.parse(json.replace(/"<(\w+)>"/g, (_, name) => JSON.stringify(seen[name])));
  for (const example of examples) {
    const result = await send(
      blockIn(example, 'graphql'),
      filled(blockIn(example, 'json variables') ?? '{}'),
    );
    for (const [, name, value] of JSON.stringify(result).matchAll(/"(\w+)":"([^"]*)"/g)) seen[name] = value;
    expect(result).toEqual(filled(blockIn(example, 'json result')));
  }
});
