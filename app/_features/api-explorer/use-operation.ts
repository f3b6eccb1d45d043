import { getOperationAST, parse } from 'graphql';
import { useEffect, useRef, useState } from 'react';
import { createStreamClient, postGraphql } from '@/app/_api/transport';
import { parseJson } from '@/formats/parse-json';
import { messageOf } from '@/model/errors';

type Request = { query: string; variables?: Record<string, unknown> };

export async function post(request: Request, signal: AbortSignal): Promise<unknown> {
  return (await postGraphql(request, { signal })).json();
}

function isSubscription(query: string): boolean {
  try {
    return getOperationAST(parse(query))?.operation === 'subscription';
  } catch {
    // The server says what is wrong with it.
    return false;
  }
}

async function* resultsOf(request: Request, signal: AbortSignal): AsyncGenerator<unknown> {
  if (!isSubscription(request.query)) return yield await post(request, signal);
  const client = createStreamClient({ retryAttempts: 0 });
  signal.addEventListener('abort', () => client.dispose());
  yield* client.iterate(request);
}

interface Operation {
  /** The latest result as JSON, or why there is none. */
  text: string;
  results: number;
  isRunning: boolean;
  run(query: string, variables: string): Promise<void>;
  stop(): void;
}

export function useOperation(): Operation {
  const [shown, setShown] = useState({ text: '', results: 0 });
  const [isRunning, setRunning] = useState(false);
  const current = useRef<AbortController>(null);
  useEffect(() => () => current.current?.abort(), []);

  function stop(): void {
    current.current?.abort();
    setRunning(false);
  }

  async function run(query: string, variablesText: string): Promise<void> {
    current.current = new AbortController();
    const { signal } = current.current;
    let results = 0;
    setRunning(true);
    try {
      const variables = parseJson(variablesText.trim() || '{}', 'The text under Variables');
      for await (const result of resultsOf({ query, variables } as Request, signal)) {
        results += 1;
        setShown({ text: JSON.stringify(result, null, 2), results });
      }
    } catch (error) {
      if (!signal.aborted) setShown({ text: messageOf(error), results: 0 });
    }
    if (!signal.aborted) setRunning(false);
  }
  return { ...shown, isRunning, run, stop };
}
