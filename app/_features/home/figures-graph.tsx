import { type ReactNode, useMemo } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Loaded } from '@/app/_ui/states';
import { durationOf } from '@/app/_ui/time';
import { asProcessFile } from '../graph/describe';
import { type Caption, ProcessGraph } from '../graph/process-graph';
import type { Statistics } from './documents';
import { type LinkToRuns, MaybeLink } from './parts';

const PUBLISHED = graphql('query PublishedFile($id: ID!) { process(id: $id) { publishedVersion { file } } }');

interface Props {
  processId: string;
  nodes: Statistics['nodes'];
  linkTo: LinkToRuns;
}

/** The published version, with each node's time and failures. */
export default function FiguresGraph({ processId: id, nodes, linkTo }: Props): ReactNode {
  const query = useRequest(['process', id, 'publishedFile'], PUBLISHED, { id });
  const published = query.data?.process?.publishedVersion?.file;
  const file = useMemo(() => published && asProcessFile(published), [published]);
  const captions = new Map<string, Caption>();
  for (const { node, steps, failures, meanMs } of nodes) {
    const summary = `${durationOf(meanMs)} on average, ${steps.toLocaleString()} ${steps === 1 ? 'step' : 'steps'}`;
    const badge = failures > 0 && (
      <MaybeLink
        href={linkTo({ failedNode: node })}
        className="nopan whitespace-nowrap font-medium text-bad text-small"
      >
        {failures.toLocaleString()} failed
      </MaybeLink>
    );
    captions.set(node, { summary, badge });
  }
  return (
    <section
      aria-label="Figures on the graph"
      className="h-[30rem] min-w-0 overflow-hidden rounded-lg border"
    >
      <Loaded query={query}>{() => file && <ProcessGraph file={file} captions={captions} />}</Loaded>
    </section>
  );
}
