import { PinIcon, PlayIcon } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useMemo, useState } from 'react';
import { Segments, TextButton } from '@/app/_features/config-form/controls/parts';
import { useEnvironment } from '@/app/_features/config-form/expression/context';
import { abbreviate, sampleOf } from '@/app/_features/config-form/expression/environment';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { FileList } from '@/app/_ui/file-list';
import { RequestView } from '@/app/_ui/request-view';
import { Empty, Loaded, Loading } from '@/app/_ui/states';
import { type Json, ownField } from '@/lib/json';
import { DEFAULT_PORT } from '@/model/ports';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { Column, Remark } from './column';
import { DataViews } from './data-views';
import { inputsUsed } from './inputs-used';
import type { NodePanelProps } from './props';
import { bodiesOf } from './stage';
import { useLastRun } from './use-last-run';
import { type Preview, usePreview } from './use-preview';
import type { Upstream } from './use-upstream';

function Pinnable({
  value,
  files = [],
  node,
  onPin,
}: Pick<NodePanelProps, 'node' | 'onPin'> & {
  value: Json;
  files?: { id: string }[] | undefined;
}): ReactNode {
  return (
    <>
      <DataViews name="output" value={value} />
      <TextButton
        onClick={() =>
          onPin(
            node.id,
            value,
            files.map(({ id }) => id),
          )
        }
      >
        <PinIcon size={13} /> Pin this output
      </TextButton>
    </>
  );
}

function InputsUsed({ node: { type, config } }: Pick<NodePanelProps, 'node'>): ReactNode {
  const env = useEnvironment();
  const used = useMemo(() => {
    const definition = NODE_DEFINITIONS.get(type);
    return definition ? inputsUsed(definition, config ?? {}) : [];
  }, [type, config]);
  if (used.length === 0) return null;
  return (
    <section aria-label="Inputs used" className="border-t pt-3">
      <h4 className="mb-1 font-medium">Inputs used</h4>
      <dl className="space-y-1 font-mono text-small">
        {used.map((path) => (
          <div key={path} className="flex justify-between gap-3">
            <dt className="wrap-anywhere text-accent">{path}</dt>
            <dd className="max-w-[55%] shrink-0 truncate">
              {abbreviate(sampleOf(`{{ ${path} }}`, env), 1) || 'not there'}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function PreviewResult({ preview, ...props }: NodePanelProps & { preview: Preview }): ReactNode {
  const { outcome, error, isLive } = preview;
  if (error) return <Remark tone="bad">{error.message}</Remark>;
  if (outcome === undefined) return <Loading />;
  if (outcome === null)
    return <Empty title="No preview yet">Finish the parameters, and the output shows here.</Empty>;
  const [step] = outcome.steps;
  const ports = step?.ports ?? [];
  const request = <RequestView request={step?.request ?? null} />;
  if (outcome.status !== 'SUCCEEDED')
    return (
      <>
        <Remark tone="bad">It fails: {outcome.error?.message ?? 'its time ran out.'}</Remark>
        {request}
      </>
    );
  if (step?.heldBack)
    return (
      <>
        <Remark>
          It is held back in a test, so {step.request ? 'this request is not sent' : 'nothing waits'}. It
          gives the nodes after it an example of its output.
        </Remark>
        {request}
      </>
    );
  return (
    <>
      {isLive && <Remark>This is from a live test.</Remark>}
      {ports.join() !== DEFAULT_PORT && (
        <Remark>
          {ports.length === 0 ? (
            'The branch ends here.'
          ) : (
            <>
              Leaves by <strong className="font-medium text-ink">{ports.join(' and ')}</strong>
            </>
          )}
        </Remark>
      )}
      {[...(step?.logs ?? []).entries()].map(([at, { level, message }]) => (
        <Remark key={at}>
          <span className="font-mono">
            {level} {message.slice(0, 1_000)}
          </span>
        </Remark>
      ))}
      <FileList files={step?.files ?? []} />
      <Pinnable {...props} value={outcome.output} files={step?.files} />
      {request}
    </>
  );
}

function LastRun(props: NodePanelProps): ReactNode {
  return (
    <Loaded query={useLastRun(props.processId, props.node.id)}>
      {(run) => {
        if (!run)
          return (
            <Empty title="No runs yet">
              Publish the process and start it, and this node's output shows here.
            </Empty>
          );
        const {
          nodes: [step],
          totalCount,
        } = run.steps;
        return (
          <>
            <Remark>
              <Link href={`/runs/${run.id}`} className="text-accent underline">
                The run of {new Date(run.createdAt).toLocaleString()}
              </Link>
              {step ? totalCount > 1 && `, first of ${totalCount} passes` : ' did not reach this node.'}
            </Remark>
            {step?.error && <Remark tone="bad">It failed: {step.error.message}</Remark>}
            {step?.status === 'SUCCEEDED' && <Pinnable {...props} value={step.output} />}
          </>
        );
      }}
    </Loaded>
  );
}

export function OutputColumn({
  upstream,
  isShown,
  ...props
}: NodePanelProps & { upstream: Upstream; isShown: boolean }): ReactNode {
  const { file, node, pinned, onPin } = props;
  const preview = usePreview(props, upstream);
  const [view, setView] = useState<'Preview' | 'Last run'>('Preview');
  const pin = ownField(pinned, node.id);
  const tested = bodiesOf(file, node.id).add(node.id);
  const hasEffects = file.nodes.some(
    ({ id, type }) => tested.has(id) && NODE_DEFINITIONS.get(type)?.reachesOut,
  );
  function test(): void {
    setView('Preview');
    preview.testAgain();
  }
  return (
    <Column
      title="Output"
      isShown={isShown}
      isSunken
      toolbar={
        <Segments label="Output to show" options={['Preview', 'Last run']} value={view} onChange={setView} />
      }
    >
      <div className="flex gap-2">
        <Button look="primary" onClick={test}>
          <PlayIcon size={13} /> Test node
        </Button>
        {hasEffects && preview.outcome && (
          <ConfirmButton
            label="Test live"
            question="Test this node with its effects?"
            action={() => preview.testLive().then(() => setView('Preview'))}
          >
            It will really reach the other system, with the input that is shown. That cannot be undone.
          </ConfirmButton>
        )}
        <span className="ml-auto self-center text-muted text-small">{preview.isBusy && 'Working…'}</span>
      </div>
      {pin !== undefined && (
        <Remark>
          In tests, later nodes get what is pinned: <span className="font-mono">{abbreviate(pin, 1)}</span>{' '}
          <TextButton onClick={() => onPin(node.id, undefined)}>Unpin</TextButton>
        </Remark>
      )}
      {view === 'Last run' ? <LastRun {...props} /> : <PreviewResult {...props} preview={preview} />}
      {view === 'Preview' && <InputsUsed node={node} />}
    </Column>
  );
}
