import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { graph, single } from '@/testing/graph';
import { act } from '@/testing/managing';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const org = await stack.newOrganization();

const rename = ({ id }, name) =>
  org.graphql(
    'mutation ($id: ID!, $name: String!) { it: renameProcess(id: $id, name: $name) { name draft } }',
    { id, name },
  );

test('a process is deleted with its runs and files, once its runs have finished', async () => {
  const process = await org.push(graph({ ask: ['approval', { message: 'Go?' }] }, ['start > ask']));
  const body = new FormData();
  body.append('file', new File(['note'], 'note.txt'));
  const { runId } = await (await org.post(process, body)).json();
  await org.reaches(runId, 'WAITING');
  const folder = join(stack.env.MILLRACE_FILES, org.organizationId);
  const stored = () =>
    readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const deleteIt = () => org.graphql('mutation ($id: ID!) { deleteProcess(id: $id) }', { id: process.id });

  await expect(deleteIt()).rejects.toThrow('has a run that has not finished');
  expect(stored()).toHaveLength(1);
  await act(org, 'cancelRun', runId);
  await org.finished(runId);
  await deleteIt();
  expect([stored(), await org.run(runId), (await org.post(process)).status]).toEqual([[], null, 404]);
});

test('renaming changes the draft, so that its earlier revision is not published', async () => {
  const [process, other] = [await org.push(single('log')), await org.push(single('log'))];
  expect((await rename(process, 'Orders')).it).toMatchObject({ name: 'Orders', draft: { name: 'Orders' } });
  await expect(rename(other, 'Orders')).rejects.toMatchObject({ code: 'CONFLICT' });
  const publish = (revision) =>
    org.graphql(
      'mutation ($id: ID!, $revision: Int) { it: publishProcess(id: $id, revision: $revision) { id } }',
      { id: process.id, revision },
    );
  await expect(publish(1)).rejects.toMatchObject({ code: 'CONFLICT' });
  expect((await publish(2)).it.id).toBe(process.id);
});

test('runs are found by their id or by text, in which % and quotes are themselves', async () => {
  const process = await org.push(single('log'));
  const wanted = await org.start(process, { note: '5% of "Bolts"' });
  await org.start(process, { note: '50 of "Bolts"' });
  for (const text of ['5% of "bolts', wanted]) {
    const { runs } = await org.graphql('query ($text: String!) { runs(text: $text) { nodes { id } } }', {
      text,
    });
    expect(runs.nodes).toEqual([{ id: wanted }]);
  }
});

test('the gallery has every example', async () => {
  const { exampleProcesses } = await org.graphql('{ exampleProcesses }');
  expect(exampleProcesses).toHaveLength(
    readdirSync('examples').filter((name) => name.endsWith('.json')).length,
  );
});
