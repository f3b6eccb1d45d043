import Link from 'next/link';
import { type ReactNode, useContext, useMemo } from 'react';
import { graphql, useRootField } from '@/app/_api/graphql';
import { useSchemas } from '@/app/_api/use-schemas';
import type { Option } from '@/app/_ui/select';
import { isObject } from '@/lib/json';
import { findBlock, pointsByPath, type Schema } from '@/model/schema';
import { SiblingsContext } from './choices/use-choices';
import { Fault, type FieldProps, Frame } from './controls/frame';
import { TextButton } from './controls/parts';
import { ChoiceField } from './scalar-fields';
import { JsonEditor } from './values/json-editor';

const NAMES = graphql('query SchemaNames { schemas(first: 1000) { nodes { id name } } }');

function optionsOf(names: Iterable<string>): Option[] {
  return [...names].map((name) => ({ value: name, label: name }));
}

function StoredSchemaField(props: FieldProps): ReactNode {
  // A new one is made in another tab.
  const { data, error } = useRootField(['schemas', 'names'], NAMES, {}, { refetchOnWindowFocus: 'always' });
  const chosen = data?.nodes.find(({ name }) => name === props.value);
  const isUnknown = data && props.value !== undefined && !chosen;
  return (
    <div className="flex flex-col gap-1">
      <ChoiceField {...props} options={optionsOf(data?.nodes.map(({ name }) => name) ?? [])} />
      <Fault>{isUnknown ? 'There is no schema of this name.' : error?.message}</Fault>
      <Link
        href={chosen ? `/schemas/${chosen.id}` : '/schemas'}
        target="_blank"
        className="w-fit text-accent text-small underline"
      >
        {chosen ? 'Open this schema' : 'Manage schemas'}
      </Link>
    </div>
  );
}

export function SchemaField(props: FieldProps): ReactNode {
  if (!isObject(props.value)) return <StoredSchemaField {...props} />;
  return (
    <Frame {...props}>
      {() => (
        <>
          <JsonEditor label="Schema as JSON" value={props.value} onChange={props.onChange} needsObject />
          <TextButton onClick={() => props.onChange(undefined)}>
            Clear it and choose a stored schema
          </TextButton>
        </>
      )}
    </Frame>
  );
}

function useNodeSchema(): Schema | undefined {
  const { schema } = useContext(SiblingsContext);
  return useSchemas(useMemo(() => [schema], [schema]))[0];
}

/** It is left out while there is nothing to choose between, unless it is an item of a list. */
export function BlockField(props: FieldProps): ReactNode {
  const blocks = useNodeSchema()?.blocks ?? [];
  if (blocks.length < 2 && props.value === undefined) return null;
  const field = { ...props.field, isRequired: blocks.length > 1 };
  return <ChoiceField {...props} field={field} options={optionsOf(blocks.map(({ name }) => name))} />;
}

export function PointField(props: FieldProps): ReactNode {
  const { block } = useContext(SiblingsContext);
  const schema = useNodeSchema();
  const points = (schema && findBlock(schema, typeof block === 'string' ? block : undefined))?.points ?? [];
  return <ChoiceField {...props} options={optionsOf(pointsByPath(points).keys())} />;
}
