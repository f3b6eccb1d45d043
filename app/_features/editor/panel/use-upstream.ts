import { useMutation, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { Environment } from '@/app/_features/config-form/expression/environment';
import { useMeanings } from '@/app/_features/config-form/expression/meanings';
import { isTrigger } from '@/app/_features/graph/outline';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { useEditor } from '../state/store';
import { fingerprintBefore, identityOf } from './identity';
import type { NodePanelProps } from './props';
import { type Stage, stageFor } from './stage';
import { detourTo, type Pin } from './steering';
import { useEventSample } from './use-event-sample';

const RUN_BEFORE = graphql(`
  mutation RunBefore($processId: ID!, $file: JSON!, $node: String!, $pinned: [Pin!], $files: [ID!], $mode: TestMode!) {
    testProcess(processId: $processId, file: $file, upTo: $node, pinned: $pinned, files: $files, mode: $mode) {
      error { message node }
      steps { node status ports output files { id } heldBack error { message } }
      own: steps(node: $node) { input inputFiles { id } output }
    }
  }
`);

const MAX_DETOURS = 8;

interface Note {
  node: string;
  /** A phrase to follow the node's name. */
  text: string;
}

/** The ids of the files that reach a node, and of those that each node before it put out. */
interface FilesBefore {
  input: string[];
  byNode: Map<string, string[]>;
}

interface Arrival {
  files: FilesBefore;
  input: Json | undefined;
  outputs: Map<string, Json>;
  probed: JsonObject;
  notes: Note[];
}

type Asked = Pick<NodePanelProps, 'processId' | 'node' | 'pinned' | 'pinnedFiles'> & { sampleIds: string[] };

function idsOf(files: { id: string }[] = []): string[] {
  return files.map(({ id }) => id);
}

async function runBefore(asked: Asked, stage: Stage, mode: 'HOLD_EFFECTS' | 'LIVE'): Promise<Arrival> {
  const { processId, node, pinned, pinnedFiles } = asked;
  const { process, unfinished } = stage;
  if (!process) throw new Error(stage.problem);
  const pins = new Map<string, Pin>();
  for (const [id, output] of Object.entries(pinned))
    if (id !== node.id && process.nodes.has(id)) pins.set(id, { node: id, output, files: pinnedFiles[id] });
  const notes = unfinished
    .filter((id) => !pins.has(id))
    .map((id) => ({ node: id, text: 'is not finished, so it is passed over.' }));

  for (let detours = 0; ; detours += 1) {
    const variables = {
      processId,
      file: stage.file as Json,
      node: node.id,
      pinned: [...pins.values()],
      files: asked.sampleIds,
      mode,
    };
    const { steps, own, error } = (await request(RUN_BEFORE, variables)).testProcess;
    const [reached] = own;
    // Another try would repeat the effects of a live one.
    const detour =
      reached || mode === 'LIVE' || detours === MAX_DETOURS ? undefined : detourTo(node.id, process, steps);
    if (detour) {
      pins.set(detour.pin.node, { ...pins.get(detour.pin.node), ...detour.pin });
      notes.push({ node: detour.pin.node, text: detour.note });
      continue;
    }
    if (error && !reached) notes.push({ node: error.node, text: `failed: ${error.message}` });
    for (const id of new Set(steps.filter(({ heldBack }) => heldBack).map((step) => step.node))) {
      const hasExample = process.nodes.get(id)?.definition.exampleOutput !== undefined;
      notes.push({
        node: id,
        text: `is held back, so it ${hasExample ? 'gives an example' : 'passes its input on'}.`,
      });
    }
    // Reversed, so that of the passes of a loop the first stays.
    const done = steps
      .filter(({ status, heldBack }) => status === 'SUCCEEDED' && !(heldBack && mode === 'LIVE'))
      .reverse();
    const outputs = new Map(done.map((step) => [step.node, step.output]));
    const files = {
      input: idsOf(reached?.inputFiles),
      byNode: new Map(done.map((step) => [step.node, idsOf(step.files)])),
    };
    return {
      input: reached?.input,
      outputs,
      files,
      probed: isObject(reached?.output) ? reached.output : {},
      notes,
    };
  }
}

export interface Upstream {
  stage: Stage;
  env: Environment;
  files: FilesBefore | undefined;
  notes: Note[];
  isLoading: boolean;
  error: Error | null;
  runAgain(): void;
  /** Runs the nodes before with their effects, and pins what those gave. */
  runLive(): Promise<unknown>;
}

/** What reaches a node when the draft runs on its sample, with effects held back. */
export function useUpstream(props: NodePanelProps): Upstream {
  const { processId, file, node, pinned, onPin } = props;
  const sampleIds = idsOf(useEditor((state) => state.sampleFiles));
  const fingerprint = fingerprintBefore(file, node.id);
  // Not by `file`, or each edit of the node itself would run all before it again.
  const stage = useMemo(() => stageFor(file, node.id), [fingerprint]);
  const pinsBefore = Object.entries(pinned).filter(([id]) => id !== node.id);
  const query = useQuery({
    queryKey: [
      'upstream',
      processId,
      fingerprint,
      sampleIds,
      pinsBefore.map(([id, output]) => [id, identityOf(output), props.pinnedFiles[id]]),
    ],
    queryFn: () => runBefore({ ...props, sampleIds }, stage, 'HOLD_EFFECTS'),
    enabled: !isTrigger(node),
    placeholderData: (previous) => previous,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
    structuralSharing: false,
    retry: false,
  });
  const live = useMutation({
    async mutationFn() {
      const { outputs, files, notes, input } = await runBefore({ ...props, sampleIds }, stage, 'LIVE');
      for (const [id, output] of outputs)
        if (stage.process?.nodes.get(id)?.definition.reachesOut) onPin(id, output, files.byNode.get(id));
      const failure = input === undefined && notes.find(({ text }) => text.startsWith('failed'));
      if (failure) throw new Error(`“${failure.node}” ${failure.text}`);
    },
  });

  const { data } = query;
  const meanings = useMeanings(stage.file);
  const event = useEventSample(node);
  const env = useMemo((): Environment => {
    const { variables, ...context } = data?.probed ?? {};
    const outputs = data?.outputs ?? new Map<string, Json>();
    return {
      surroundings: stage.surroundings,
      input: event ?? data?.input,
      outputs,
      context: { ...context, $trigger: outputs.get(stage.process?.trigger.id ?? '') ?? event ?? null },
      variables: isObject(variables) ? variables : {},
      meanings,
    };
  }, [stage, data, meanings, event]);
  return {
    stage,
    env,
    files: data?.files,
    notes: data?.notes ?? [],
    isLoading: query.isFetching,
    error: query.error,
    runAgain: () => void query.refetch(),
    runLive: live.mutateAsync,
  };
}
