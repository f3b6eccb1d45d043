import {
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isEnumType,
} from 'graphql';
import { ArrowLeftIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '@/app/_ui/button';
import { CONTROL } from '@/app/_ui/field';

/** A field, an argument or an enum's value. */
interface Member {
  name: string;
  description?: string | null | undefined;
  type?: GraphQLType;
  args?: readonly Member[];
}

type Open = (type: GraphQLNamedType) => void;

function membersOf(type: GraphQLNamedType): readonly Member[] {
  if (isEnumType(type)) return type.getValues();
  return 'getFields' in type ? Object.values(type.getFields()) : [];
}

function search(schema: GraphQLSchema, words: string): Member[] {
  const wanted = words.trim().toLowerCase();
  return Object.values(schema.getTypeMap())
    .filter(({ name }) => !name.startsWith('__'))
    .flatMap((type) => membersOf(type).map((member) => ({ ...member, name: `${type.name}.${member.name}` })))
    .filter(({ name }) => name.toLowerCase().includes(wanted));
}

function Description({ text }: { text: string | null | undefined }): ReactNode {
  return text && <p className="text-muted">{text.replaceAll('`', '')}</p>;
}

function Members({ members, open }: { members: readonly Member[]; open: Open }): ReactNode {
  return members.map(({ name, type, description, args = [] }) => (
    <div key={name} className="wrap-anywhere text-small">
      <p className="font-mono">
        {type ? `${name}: ` : name}
        {type && (
          <button
            type="button"
            className="text-accent hover:underline"
            onClick={() => open(getNamedType(type))}
          >
            {String(type)}
          </button>
        )}
      </p>
      <Description text={description} />
      <div className="mt-1 space-y-1 border-l pl-3 empty:hidden">
        <Members members={args} open={open} />
      </div>
    </div>
  ));
}

export function SchemaDocs({ schema }: { schema: GraphQLSchema }): ReactNode {
  const [trail, setTrail] = useState<GraphQLNamedType[]>([]);
  const [words, setWords] = useState('');
  const open: Open = (type) => {
    setTrail([...trail, type]);
    setWords('');
  };
  const shown = words ? undefined : trail.at(-1);
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].flatMap(
    (type) => (type ? { name: type.name.toLowerCase(), type, description: type.description } : []),
  );
  const members = words ? search(schema, words) : shown ? membersOf(shown) : roots;

  return (
    <aside aria-label="Schema" className="flex min-h-0 flex-col max-lg:max-h-[32rem]">
      <div className="flex gap-1 p-3">
        {shown && (
          <Button look="quiet" aria-label="Back" onClick={() => setTrail(trail.slice(0, -1))}>
            <ArrowLeftIcon size={14} />
          </Button>
        )}
        <input
          type="search"
          aria-label="Search the schema"
          placeholder="Search the schema"
          value={words}
          onChange={(event) => setWords(event.target.value)}
          className={`h-8 min-w-0 flex-1 ${CONTROL}`}
        />
      </div>
      <div key={shown?.name} className="space-y-3 overflow-y-auto px-4 pb-4">
        {shown && (
          <div>
            <h3 className="font-semibold">{shown.name}</h3>
            <Description text={shown.description} />
          </div>
        )}
        <Members members={members} open={open} />
        {words && members.length === 0 && (
          <p className="text-muted">No field or type has that in its name.</p>
        )}
      </div>
    </aside>
  );
}
