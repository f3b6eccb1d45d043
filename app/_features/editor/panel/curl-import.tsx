import { useMutation } from '@tanstack/react-query';
import { TerminalIcon } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { Fault } from '@/app/_features/config-form/controls/frame';
import { TextButton } from '@/app/_features/config-form/controls/parts';
import { CONTROL, Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import type { JsonObject } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { type CurlRequest, readCurl } from '@/nodes/core/http/curl/read-curl';

const KEEP_SECRET = graphql(`
  mutation KeepCurlSecret($input: CreateConnectionInput!) { createConnection(input: $input) { name } }
`);

interface Props {
  config: JsonObject;
  onChange(config: JsonObject): void;
}

function read(command: string): { found?: CurlRequest; fault?: string } {
  try {
    return command.trim() === '' ? {} : { found: readCurl(command) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

function Findings({ config, origin, credential, notes }: CurlRequest): ReactNode {
  return (
    <>
      <p className="wrap-anywhere line-clamp-3 font-mono text-small">{`${config.method} ${config.url}`}</p>
      {credential && (
        <Field
          key={origin}
          name="connection"
          label="New connection"
          defaultValue={new URL(origin).host}
          hint={`It keeps ${credential.place}, encrypted, and sends that to this host alone. Clear the name to make none.`}
        />
      )}
      {notes.map((note) => (
        <p key={note} className="text-caution text-small">
          {note}
        </p>
      ))}
    </>
  );
}

function CurlDialog({ config, onChange, onClose }: Props & { onClose(): void }): ReactNode {
  const [command, setCommand] = useState('');
  const { found, fault } = useMemo(() => read(command), [command]);
  const refresh = useRefresh('connections');
  const mutation = useMutation({
    async mutationFn(text: FormText) {
      const { config: imported, origin, credential } = found ?? readCurl(command);
      const { method, url, headers, bodyType, body, files, file, ...kept } = config;
      const name = text('connection').trim();
      if (credential && name) {
        const fields = { ...credential.fields, allowedHosts: [origin] };
        const made = await request(KEEP_SECRET, {
          input: { name, type: credential.type, fields, skipTest: true },
        });
        kept.connection = made.createConnection.name;
        await refresh();
      }
      onChange({ ...imported, ...kept });
      onClose();
    },
  });
  return (
    <FormDialog title="Import a curl command" submit="Import" mutation={mutation} onClose={onClose}>
      <textarea
        aria-label="curl command"
        aria-invalid={Boolean(fault)}
        rows={7}
        spellCheck={false}
        placeholder="curl https://erp.example.com/orders"
        value={command}
        onChange={({ target }) => setCommand(target.value)}
        className={`w-full py-2 font-mono text-small placeholder:text-muted ${CONTROL}`}
      />
      <Fault>{mutation.error ? undefined : fault}</Fault>
      {found && <Findings {...found} />}

      <p className="text-muted text-small">
        This replaces the node’s method, URL, headers and body. Secrets are known by their names and looks, so
        check that none is left.
      </p>
    </FormDialog>
  );
}

export function CurlImport(props: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div>
      <TextButton onClick={() => setOpen(true)}>
        <TerminalIcon size={13} /> Import a curl command
      </TextButton>
      {isOpen && <CurlDialog {...props} onClose={() => setOpen(false)} />}
    </div>
  );
}
