import { buildSchema } from 'graphql';
import { callsOf } from '../access/calls';

/** What users have stored, without anything that depends on the date or on what is running. */
export const STORED = `{
  viewer { organization { id name } }
  members { nodes { id email admin tags } }
  apiKeys { nodes { id name } }
  processes { nodes { id name paused } }
  runs(first: 100) {
    nodes {
      id status mode triggerType createdAt input output error { message node code } files { id name size }
      version { number file }
      steps(first: 50) { nodes { node path status attempts output wakeAt } }
    }
  }
  connections { nodes { id name type fields secrets { field lastFour } } }
  devices { nodes { id name address settings passwordKeys } }
  sites { nodes { id name } }
  files { nodes { id name size } }
  schemas { nodes { id name } }
  facilities { nodes { id name floors { id name } } }
  recipes { nodes { id name } }
  tasks { nodes { id name status } }
}`;

/** Asks each query of a schema for every field, and gives those that are answered without an error. */
export async function answeredQueries(client, schemaText: string, values) {
  const answered = new Set<string>();
  for (const field of Object.values(buildSchema(schemaText).getQueryType().getFields()))
    for (const { name, make } of callsOf('query', field, values))
      if (!JSON.parse(await make(client)).errors) answered.add(name);
  return [...answered];
}

export async function download(client, path: string) {
  return (await fetch(`${client.url}/api/v1/${path}`, { headers: client.credentials })).text();
}
