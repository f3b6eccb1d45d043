import type { ConnectionType } from '@/model/connection-type';

/** The headings of the choice of type, each with the first words of its types' names. */
const GROUPS: Record<string, string[]> = {
  HTTP: ['http'],
  Mail: ['gmail', 'outlook', 'imap', 'smtp', 'sendgrid'],
  Databases: [
    'sql',
    'postgres',
    'mysql',
    'sqlserver',
    'oracle',
    'snowflake',
    'mongodb',
    'redis',
    'elasticsearch',
  ],
  Models: ['llm', 'openai', 'anthropic', 'gemini', 'mistral'],
  Messaging: ['kafka', 'amqp', 'mqtt'],
};

const REST = 'Other services';

function groupOf({ type }: ConnectionType): string {
  const [family = ''] = type.split('.');
  return Object.keys(GROUPS).find((group) => GROUPS[group]?.includes(family)) ?? REST;
}

export function inGroups(types: ConnectionType[]): [heading: string, types: ConnectionType[]][] {
  const grouped = Map.groupBy(types, groupOf);
  return [...Object.keys(GROUPS), REST].flatMap((heading) => {
    const members = grouped.get(heading);
    return members ? [[heading, members]] : [];
  });
}
