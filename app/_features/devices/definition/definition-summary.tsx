import type { ReactNode } from 'react';
import type { Json, JsonObject } from '@/lib/json';
import { propertiesOf } from '@/lib/schema-properties';
import type { SettingsSchema } from '@/model/devices/settings-schema';
import type { Definition } from '../documents';

interface Item {
  title: string;
  name?: string;
  description?: string;
  fields: string[];
}

function namesIn(schema: Json): string[] {
  return propertiesOf(schema as JsonObject).map(({ name, isRequired }) => (isRequired ? name : `${name}?`));
}

function Items({ title, items }: { title: string; items: Item[] }): ReactNode {
  return (
    items.length > 0 && (
      <section className="space-y-3">
        <h2 className="border-b pb-1 font-semibold">{title}</h2>
        {items.map((item) => (
          <div key={item.name ?? item.title}>
            <h3 className="font-medium">
              {item.title}{' '}
              <span className="ml-1 font-mono font-normal text-muted text-small">{item.name}</span>
            </h3>
            <p className="text-muted">{item.description}</p>
            <p className="wrap-anywhere font-mono text-small">{item.fields.join(', ')}</p>
          </div>
        ))}
      </section>
    )
  );
}

/** For a definition that cannot be edited. */
export function DefinitionSummary({ description, events, actions, settingsSchema }: Definition): ReactNode {
  const { tabs } = settingsSchema as SettingsSchema;
  return (
    <div className="max-w-3xl space-y-6 p-4 md:px-6">
      <p className="text-muted empty:hidden">{description}</p>
      <Items
        title="Events"
        items={events.map((each) => ({
          ...each,
          title: each.displayName,
          fields: namesIn(each.payloadSchema),
        }))}
      />
      <Items
        title="Actions"
        items={actions.map((each) => ({
          ...each,
          title: each.displayName,
          fields: namesIn(each.requestSchema),
        }))}
      />
      <Items
        title="Settings"
        items={tabs.map(({ label, elements }) => ({ title: label, fields: elements.map(({ key }) => key) }))}
      />
    </div>
  );
}
