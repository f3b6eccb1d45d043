import { useMutation, useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { useEffect, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { Environment } from '@/app/_features/config-form/expression/environment';
import { isTrigger } from '@/app/_features/graph/outline';
import type { CompiledNode } from '@/engine/compile/graph/compiled';
import { isObject, type Json } from '@/lib/json';
import type { OwnerConfig } from '@/model/node-definition';
import { identityOf } from './identity';
import type { NodePanelProps } from './props';
import { bodiesOf, mended, partOf, upTo, withNode } from './stage';
import type { Pin } from './steering';
import type { Upstream } from './use-upstream';

const TEST_NODE = graphql(`
  mutation TestNode(
    $processId: ID!, $file: JSON!, $node: String!, $input: JSON, $pinned: [Pin!], $variables: JSON, $mode: TestMode!,
    $files: [ID!]
  ) {
    testNode(
      processId: $processId, file: $file, node: $node, input: $input, pinned: $pinned, variables: $variables, mode: $mode,
      files: $files
    ) {
      status
      output
      error { message }
      steps(node: $node) { ports heldBack request files { id name size url } logs { level message } }
    }
  }
`);

type TestOutcome = ResultOf<typeof TEST_NODE>['testNode'];

const PAUSE_MS = 350;

/** Only what the tested nodes read is sent along, as an output may be megabytes. */
function pinsFor(node: CompiledNode, tested: CompiledNode[], triggerId: string, env: Environment): Pin[] {
  const wanted = new Set(tested.flatMap(({ needs }) => [...needs.nodes]));
  if (tested.some(({ needs }) => needs.context.has('$trigger'))) wanted.add(triggerId);
  if (node.incoming.length > 1) for (const { from } of node.incoming) wanted.add(from);
  const pins = new Map<string, Pin>();
  for (const id of wanted) {
    const output = env.outputs.get(id);
    if (output !== undefined && !tested.some((each) => each.id === id)) pins.set(id, { node: id, output });
  }
  for (const { id, config } of node.loops) {
    const item = env.context[`$${(config as OwnerConfig).as ?? 'item'}`];
    pins.set(id, { node: id, output: [item ?? null] });
  }
  return [...pins.values()];
}

async function test(
  props: NodePanelProps,
  { env, files }: Upstream,
  mode: 'HOLD_EFFECTS' | 'LIVE',
): Promise<TestOutcome | null> {
  const { processId, pinned, pinnedFiles } = props;
  const { id } = props.node;
  const inside = bodiesOf(props.file, id);
  const part = partOf(
    withNode(props.file, { ...props.node, disabled: false }),
    upTo(props.file, id).union(inside),
  );
  const { file, process } = mended(part, id);
  const node = process?.nodes.get(id);
  if (!process || !node) return null;
  const tested = [...process.nodes.values()].filter((each) => each.id === id || inside.has(each.id));
  const pinsInside = Object.entries(pinned).filter(([other]) => inside.has(other));
  const failure = env.context.$error;
  const isInputGiven = node.incoming.length === 1 && env.input !== undefined;
  const answer = await request(TEST_NODE, {
    processId,
    file: file as Json,
    node: id,
    mode,
    ...(isInputGiven && { input: env.input }),
    files: files?.input,
    variables: env.variables,
    pinned: [
      ...pinsFor(node, tested, process.trigger.id, env)
        .filter((pin) => !isObject(failure) || pin.node !== failure.node)
        .map((pin) => ({ ...pin, files: files?.byNode.get(pin.node) })),
      ...pinsInside.map(([other, output]) => ({ node: other, output, files: pinnedFiles[other] })),
      ...(isObject(failure) &&
      process.nodes.has(String(failure.node)) &&
      !node.loops.some((loop) => loop.id === failure.node)
        ? [
            {
              node: String(failure.node),
              error: { message: String(failure.message), code: String(failure.code) },
            },
          ]
        : []),
    ],
  });
  return answer.testNode;
}

function useSettled(value: string): string {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(setSettled, PAUSE_MS, value);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

export interface Preview {
  /** Null while the node's own parameters are not valid. */
  outcome: TestOutcome | null | undefined;
  isLive: boolean;
  isBusy: boolean;
  error: Error | null;
  testAgain(): void;
  testLive(): Promise<unknown>;
}

/** What the node gives for the sample, asked again after each pause in editing. */
export function usePreview(props: NodePanelProps, upstream: Upstream): Preview {
  const { env, isLoading } = upstream;
  const { processId, node } = props;
  const current = JSON.stringify([node.id, identityOf(node.config), node.settings, identityOf(env)]);
  const settled = useSettled(current);
  const query = useQuery({
    queryKey: ['preview', processId, settled],
    queryFn: () => test(props, upstream, 'HOLD_EFFECTS'),
    enabled: settled === current && (isTrigger(node) || !isLoading),
    placeholderData: (previous) => previous,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
    structuralSharing: false,
    retry: false,
  });
  const live = useMutation({ mutationFn: (_forState: string) => test(props, upstream, 'LIVE') });
  const isLive = live.isSuccess && live.variables === current;
  return {
    outcome: isLive ? live.data : query.data,
    isLive,
    isBusy: query.isFetching || isLoading || settled !== current,
    error: isLive ? null : query.error,
    testAgain() {
      live.reset();
      void query.refetch();
    },
    testLive: () => live.mutateAsync(current),
  };
}
