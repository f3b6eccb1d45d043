import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { createKey } from '@/app/_api/create-key';
import { usePageMemory } from '@/app/_api/page-memory';
import { Button } from '@/app/_ui/button';
import { CodeBlock } from '@/app/_ui/copy';
import { ErrorText } from '@/app/_ui/field';
import { SectionHeader } from '@/app/_ui/header';
import type { Json } from '@/lib/json';

interface Props {
  process: { id: string; name: string };
  url: string;
  sample: Json;
}

function quotedForShell(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function curlLine(url: string, key: string, body: Json): string {
  const lines = [
    `curl ${quotedForShell(url)}`,
    `-H "X-API-Key: ${key}"`,
    '-H "Content-Type: application/json"',
    `-d ${quotedForShell(JSON.stringify(body))}`,
  ];
  return lines.join(' \\\n  ');
}

export function WebhookCard({ process: { id, name }, url, sample }: Props): ReactNode {
  const memory = usePageMemory();
  const makeKey = useMutation({
    mutationFn: () => createKey({ name: `Webhook of ${name}`.slice(0, 200), allowedProcessIds: [id] }),
    onSuccess: (key) => void memory.set(`webhookKey:${id}`, key),
  });
  const key = memory.get(`webhookKey:${id}`);
  return (
    <section className="border-b pb-4">
      <SectionHeader title="Webhook">
        {!key && (
          <Button disabled={makeKey.isPending} onClick={() => makeKey.mutate()}>
            Make a key for it
          </Button>
        )}
      </SectionHeader>
      <div className="space-y-2 px-4 md:px-6">
        <CodeBlock label="curl command">{curlLine(url, key ?? '$MILLRACE_KEY', sample)}</CodeBlock>
        {key && (
          <p className="text-muted text-small">
            Paste this into a terminal. The key starts this process only, and is not shown again.
          </p>
        )}
        <ErrorText>{makeKey.error?.message}</ErrorText>
      </div>
    </section>
  );
}
