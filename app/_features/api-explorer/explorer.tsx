'use client';

import { json } from '@codemirror/lang-json';
import { useQuery } from '@tanstack/react-query';
import { graphql as graphqlLanguage } from 'cm6-graphql';
import {
  buildClientSchema,
  type GraphQLSchema,
  getIntrospectionQuery,
  type IntrospectionQuery,
} from 'graphql';
import { PlayIcon, SquareIcon } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { Button } from '@/app/_ui/button';
import { SectionHeader } from '@/app/_ui/header';
import { Loaded } from '@/app/_ui/states';
import { CodeEditor } from './code-editor';
import { SchemaDocs } from './schema-docs';
import { post, useOperation } from './use-operation';

const EXAMPLE = `# Ctrl+Space completes, and Ctrl+Enter runs.
# It runs as you, on your organization's real data.
query {
  processes(first: 10) {
    nodes {
      id
      name
      lastRun { status }
    }
  }
}
`;

const JSON_LANGUAGE = json();

async function readSchema({ signal }: { signal: AbortSignal }): Promise<GraphQLSchema> {
  const reply = await post({ query: getIntrospectionQuery() }, signal);
  const { data, errors } = reply as { data?: IntrospectionQuery; errors?: { message: string }[] };
  if (!data) throw new Error(errors?.[0]?.message);
  return buildClientSchema(data);
}

function Workbench({ schema }: { schema: GraphQLSchema }): ReactNode {
  const [query, setQuery] = useState(EXAMPLE);
  const [variables, setVariables] = useState('{}');
  const language = useMemo(() => graphqlLanguage(schema), [schema]);
  const { text, results, isRunning, run, stop } = useOperation();

  function runOnShortcut(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!isRunning) void run(query, variables);
  }

  return (
    <>
      <SectionHeader title="API explorer">
        <Button look="primary" onClick={isRunning ? stop : () => run(query, variables)}>
          {isRunning ? <SquareIcon size={14} /> : <PlayIcon size={14} />} {isRunning ? 'Stop' : 'Run'}
        </Button>
      </SectionHeader>
      <div className="grid grid-cols-1 border-t max-lg:divide-y lg:min-h-0 lg:flex-1 lg:grid-cols-[1fr_1fr_20rem] lg:grid-rows-1 lg:divide-x">
        <div onKeyDownCapture={runOnShortcut} className="flex min-w-0 flex-col divide-y">
          <CodeEditor
            label="Query"
            language={language}
            value={query}
            onChange={setQuery}
            className="h-72 lg:flex-1"
          />
          <CodeEditor
            label="Variables"
            language={JSON_LANGUAGE}
            value={variables}
            onChange={setVariables}
            className="h-24 lg:h-40"
          />
        </div>
        <CodeEditor
          label={results > 1 ? `Result ${results}` : 'Result'}
          language={JSON_LANGUAGE}
          value={text}
          className="bg-sunken max-lg:h-72"
        />
        <SchemaDocs schema={schema} />
      </div>
    </>
  );
}

export function Explorer(): ReactNode {
  const schema = useQuery({ queryKey: ['schema'], queryFn: readSchema, staleTime: 'static' });
  return <Loaded query={schema}>{(loaded) => <Workbench schema={loaded} />}</Loaded>;
}
