import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Field, TextArea } from '@/app/_ui/field';
import { FormDialog } from '@/app/_ui/form-dialog';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import { fromJsonSchema, type Imported } from '@/formats/schemas/from-json-schema';
import { messageOf } from '@/model/errors';
import { allPoints, type Schema } from '@/model/schema';

interface Props {
  asksName?: boolean;
  onImport(schema: Schema, name: string): Promise<void>;
  onClose(): void;
}

interface Reading {
  text: string;
  imported?: Imported;
  fault?: string;
}

function read(textOf: () => string): Reading {
  let text = '';
  try {
    text = textOf();
    return text.trim() === '' ? { text } : { text, imported: fromJsonSchema(parseJson(text, 'This')) };
  } catch (error) {
    return { text, fault: messageOf(error) };
  }
}

function Findings({ schema: { blocks }, omissions }: Imported): ReactNode {
  const points = blocks.flatMap((block) => allPoints(block.points)).length;
  return (
    <section aria-label="What is imported" className="rounded-md border bg-sunken p-3">
      <p className="font-medium">
        {blocks.map(({ name }) => name).join(', ')}: {points} data {points === 1 ? 'point' : 'points'}
      </p>
      <p className={omissions.length > 0 ? 'text-caution' : 'text-muted'}>
        {omissions.length > 0 ? 'This could not be carried over:' : 'All of it is carried over.'}
      </p>
      <ul className="wrap-anywhere max-h-40 list-disc overflow-y-auto pl-5 text-small">
        {omissions.map((omission) => (
          <li key={omission}>{omission}</li>
        ))}
      </ul>
    </section>
  );
}

/** It shows what would be lost before anything is made. */
export function ImportDialog({ asksName, onImport, onClose }: Props): ReactNode {
  const [{ text, imported, fault }, setReading] = useState<Reading>({ text: '' });
  const [name, setName] = useState<string>();
  const shownName = name ?? imported?.title ?? '';
  const { mutate, error, isPending } = useMutation({
    mutationFn: (schema: Schema) => onImport(schema, shownName),
  });
  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    setReading(read(() => decodeText(bytes, file.name)));
  }
  return (
    <FormDialog
      title="Import JSON Schema"
      submit="Import"
      onClose={onClose}
      mutation={{
        mutate: () => imported && mutate(imported.schema),
        error,
        isPending: isPending || !imported,
      }}
    >
      <Field
        label="File"
        type="file"
        accept=".json,application/json"
        onChange={({ target }) => open(target.files?.[0])}
      />
      <TextArea
        label="Or paste it"
        error={fault}
        rows={6}
        value={text}
        onChange={({ target }) => setReading(read(() => target.value))}
        isCode
      />
      {imported && <Findings {...imported} />}
      {imported && asksName && (
        <Field
          label="Name"
          name="name"
          required
          value={shownName}
          onChange={({ target }) => setName(target.value)}
        />
      )}
    </FormDialog>
  );
}
