import { type ReactNode, useState } from 'react';
import { formOf } from '@/app/_features/config-form/controls/form-model';
import { withKey } from '@/app/_features/config-form/controls/form-values';
import { TextButton } from '@/app/_features/config-form/controls/parts';
import { nodeRoot, sourcesOf } from '@/app/_features/config-form/expression/environment';
import { nameOfNode } from '@/app/_features/graph/describe';
import { isTrigger } from '@/app/_features/graph/outline';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { BareSelect } from '@/app/_ui/select';
import { Empty, Loading } from '@/app/_ui/states';
import { isEmpty } from '@/expression/values/values';
import type { Json } from '@/lib/json';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { Column, Remark } from './column';
import { DataViews } from './data-views';
import type { NodePanelProps } from './props';
import { SampleDialog } from './sample-dialog';
import { SampleFiles } from './sample-files';
import type { Upstream } from './use-upstream';

function takesSample(type: string): boolean {
  const definition = NODE_DEFINITIONS.get(type);
  const control = definition && formOf(definition.config).control;
  return control?.kind === 'group' && control.fields.some(({ name }) => name === 'sample');
}

export function InputColumn(props: NodePanelProps & { upstream: Upstream; isShown: boolean }): ReactNode {
  const { file, node, pinned, upstream, onPin, onChange, onOpen, isShown } = props;
  const { env, stage, notes, error, isLoading } = upstream;
  const [root, setRoot] = useState('$input');
  const [isEditing, setEditing] = useState(false);
  if (isTrigger(node))
    return (
      <Column title="Input" isShown={isShown} isSunken>
        <Empty title="The process starts here">
          What this trigger puts out is the input of the nodes after it.
        </Empty>
      </Column>
    );

  const sources = sourcesOf(env);
  const source = sources.find((each) => each.root === root) ?? sources[0];
  const before = [...(stage.process?.nodes.values() ?? [])].filter(({ id }) => id !== node.id);
  const [sender, otherSender] = stage.process?.nodes.get(node.id)?.incoming ?? [];
  const shownId =
    root === '$input' && !otherSender ? sender?.from : before.find(({ id }) => nodeRoot(id) === root)?.id;
  // What an owner sends into its bodies is not its output, so there the trigger's sample is what can be edited.
  const isOwner = Boolean(stage.process?.nodes.get(shownId ?? '')?.definition.owns);
  const edited = file.nodes.find((each) => (shownId && !isOwner ? each.id === shownId : isTrigger(each)));
  const effects = before.filter(
    ({ id, definition, disabled }) => definition.reachesOut && !disabled && !Object.hasOwn(pinned, id),
  );
  const isBlank = isEmpty(env.context.$trigger ?? null);

  function save(value: Json | undefined): void {
    if (!edited) return;
    const isInFile = takesSample(edited.type);
    if (isInFile) onChange({ ...edited, config: withKey(edited.config ?? {}, 'sample', value) });
    if (!isInFile || Object.hasOwn(pinned, edited.id)) onPin(edited.id, isInFile ? undefined : value);
  }
  const link = (id: string): ReactNode => (
    <button type="button" onClick={() => onOpen(id)} className="font-medium text-ink underline">
      {nameOfNode(file, id)}
    </button>
  );

  return (
    <Column
      title="Input"
      isShown={isShown}
      isSunken
      toolbar={
        <>
          {edited && <TextButton onClick={() => setEditing(true)}>Edit sample</TextButton>}
          <TextButton onClick={upstream.runAgain}>Run the nodes before</TextButton>
        </>
      }
    >
      <BareSelect
        aria-label="Data to show"
        options={sources.map((each) => ({
          value: each.root,
          label: each.root === '$input' ? 'What reaches this node' : each.label,
        }))}
        value={source?.root}
        onChange={setRoot}
        className="w-full min-w-0"
      />
      {error && <Remark tone="bad">The nodes before could not be run. {error.message}</Remark>}
      {!file.edges.some(({ to }) => to === node.id) && (
        <Remark>No edge leads here yet, so this is the trigger's sample.</Remark>
      )}
      {notes.map((note) => (
        <Remark key={note.node + note.text}>
          {link(note.node)} {note.text}
        </Remark>
      ))}
      {before
        .filter(({ id }) => Object.hasOwn(pinned, id))
        .map(({ id }) => (
          <Remark key={id}>
            {link(id)} is pinned. <TextButton onClick={() => onPin(id, undefined)}>Unpin</TextButton>
          </Remark>
        ))}
      {effects.length > 0 && (
        <ConfirmButton
          label="Run them live"
          question="Run the nodes before with their effects?"
          action={upstream.runLive}
        >
          These will really reach other systems: {effects.map(({ id }) => nameOfNode(file, id)).join(', ')}.
          What they give is then pinned.
        </ConfirmButton>
      )}
      {source?.value !== undefined && (
        <DataViews key={source.root} name="input" value={source.value} root={source.root} />
      )}
      {source?.value === undefined && isLoading && <Loading />}
      {source?.value === undefined && !isLoading && !error && (
        <Empty title="No data here">
          The sample does not come this far. Edit it, or pin the output of a node before.
        </Empty>
      )}
      {source?.value !== undefined && (
        <p className="text-muted text-small">
          {isBlank
            ? 'The sample is empty. Edit it to pick from real fields and to see values as you type.'
            : 'Drag a field into a parameter, or click the parameter and then the field.'}
        </p>
      )}
      <SampleFiles />
      {isEditing && edited && (
        <SampleDialog
          title={`Sample output of ${nameOfNode(file, edited.id)}`}
          value={env.outputs.get(edited.id) ?? edited.config?.sample}
          onSave={save}
          onClose={() => setEditing(false)}
        />
      )}
    </Column>
  );
}
