import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { useEffect, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { nameOfNode } from '@/app/_features/graph/describe';
import type { NodeState } from '@/app/_features/graph/node-card';
import { definitionOf, isTrigger } from '@/app/_features/graph/outline';
import type { Json } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { type EditorStore, livePins, useEditorStore } from './store';

const STATES = graphql(
  'fragment Outcome on Run { id status nodeStates { node status path stepCount ports } }',
);
const LAST_RUN = graphql('query LastOutcome($id: ID!) { process(id: $id) { lastRun { ...Outcome } } }', [
  STATES,
]);
const RUN = graphql(
  'query RunToDebug($id: ID!) { run(id: $id) { dataRemovedAt filesRemovedAt input files { id name } error { node message } ...Outcome } }',
  [STATES],
);
const OUTPUT = graphql(`
  query OutputToPin($id: ID!, $node: String!, $path: [Int!]) { run(id: $id) { step(node: $node, path: $path) { status output files { id } } } }
`);
const TEST = graphql(`
  mutation TestDraft($processId: ID!, $file: JSON!, $pinned: [Pin!], $files: [ID!]) {
    testProcess(processId: $processId, file: $file, files: $files, pinned: $pinned) { status error { node message } steps { node path status ports heldBack } }
  }
`);

async function showLastRun(store: EditorStore): Promise<void> {
  const run = (await request(LAST_RUN, { id: store.getState().processId })).process?.lastRun;
  if (run && !store.getState().outcome)
    store.setState({
      outcome: { title: 'Last run', status: run.status, runId: run.id, states: run.nodeStates },
    });
}

/** Pins what came from outside the run. The rest is worked out again, so that a mended node shows its effect. */
async function loadRun(store: EditorStore, id: string, chosen: string | null): Promise<void> {
  const { run } = await request(RUN, { id });
  if (!run) throw new Error('That run is no longer there.');
  if (run.dataRemovedAt) throw new Error("Retention has removed that run's data.");
  const { file, say } = store.getState();
  function pin(node: string, output: Json, files?: string[]): void {
    store.setState(({ runPins }) => ({ runPins: { ...runPins, [node]: output } }));
    store.getState().pin(node, output, files);
  }
  const pass = run.nodeStates.find(({ node }) => node === chosen)?.path ?? [];
  for (const { id: trigger } of file.nodes.filter(isTrigger)) pin(trigger, run.input);
  for (const { node, path, status } of run.nodeStates) {
    const definition = definitionOf(file.nodes.find((each) => each.id === node) ?? { type: '' });
    if (
      node === chosen ||
      status !== 'SUCCEEDED' ||
      (!definition.reachesOut && definition.nature !== 'pause')
    )
      continue;
    const step = (await request(OUTPUT, { id, node, path: path.map((index, depth) => pass[depth] ?? index) }))
      .run?.step;
    if (step) pin(node, step.output, run.filesRemovedAt ? [] : step.files.map((each) => each.id));
  }
  const opened = file.nodes.find((node) => node.id === chosen)?.id;
  store.setState({
    sampleFiles: run.files,
    outcome: { title: 'Loaded run', status: run.status, runId: id, states: run.nodeStates },
    ...(opened && { selection: new Set([opened]), overlay: { kind: 'node' as const, id: opened } }),
  });
  if (chosen && !opened)
    say(`The run's data is pinned, but the draft no longer has the node "${chosen}".`, 'bad');
  history.replaceState(null, '', location.pathname);
}

/** Shows the last run on the nodes, or takes up the run that the address names. */
export function useFirstOutcome(): void {
  const store = useEditorStore();
  const [search] = useState(useSearchParams());
  useEffect(() => {
    const run = search.get('run');
    const loading = run ? loadRun(store, run, search.get('node')) : showLastRun(store);
    loading.catch((error) => store.getState().say(messageOf(error), 'bad'));
  }, [store, search]);
}

export function useDraftTest(): UseMutationResult<void, Error, void> {
  const store = useEditorStore();
  return useMutation({
    async mutationFn() {
      const { processId, file, sampleFiles, pinnedFiles, say } = store.getState();
      const files = sampleFiles.map(({ id }) => id);
      const pinned = Object.entries(livePins(store.getState())).map(([node, output]) => ({
        node,
        output,
        files: pinnedFiles[node],
      }));
      const { status, error, steps } = (await request(TEST, { processId, file: file as Json, pinned, files }))
        .testProcess;
      const states = [...Map.groupBy(steps, ({ node }) => node).values()].flatMap((own): NodeState[] => {
        const shown = own.find((step) => step.status === 'FAILED') ?? own.at(-1);
        return shown ? [{ ...shown, stepCount: own.length }] : [];
      });
      store.setState({ outcome: { title: 'Test', status, states } });
      const held = steps.some(({ heldBack }) => heldBack) ? ' Effects and waits were held back.' : '';
      if (error) say(`The test failed at “${nameOfNode(file, error.node)}”. ${error.message}`, 'bad');
      else if (status === 'SUCCEEDED') say(`The test ran to its end.${held}`, 'good');
      else say('The test ran out of time.', 'bad');
    },
    onError: (error) => store.getState().say(error.message, 'bad'),
  });
}
