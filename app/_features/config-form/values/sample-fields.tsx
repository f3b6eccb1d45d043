import { type ReactNode, useState } from 'react';
import type { Json } from '@/lib/json';
import { Segments } from '../controls/parts';
import { JsonEditor } from './json-editor';
import { ValueEditor } from './value-editor';

/** A sample is built field by field, or pasted as JSON. */
export function SampleFields({
  value,
  onChange,
}: {
  value: Json | undefined;
  onChange(value: Json | undefined): void;
}): ReactNode {
  const [view, setView] = useState<'Fields' | 'Paste JSON'>('Fields');
  return (
    <div className="flex flex-col gap-2">
      <Segments
        label="How to enter the sample"
        options={['Fields', 'Paste JSON']}
        value={view}
        onChange={setView}
      />
      {view === 'Fields' ? (
        <ValueEditor
          label="Sample"
          takes="fixed"
          value={value === undefined ? {} : value}
          onChange={(next = '') => onChange(next)}
        />
      ) : (
        <JsonEditor label="Sample as JSON" value={value} onChange={onChange} />
      )}
    </div>
  );
}
