export interface Edit<Values> {
  /** What the form began with. */
  opened: Values;
  /** What it holds now. */
  edited: Values;
  /** What is stored now. */
  current: Values;
  /** Others' values that the person has been told of, and may replace. */
  seen?: Partial<Values>;
  /** Fields that give the others their meaning, so that any change also insists on what the form shows for these. */
  anchors?: readonly (keyof Values)[];
}

export interface Merge<Values> {
  /** For an operation that keeps what is left out. */
  changes: Partial<Values>;
  /** For one that replaces the whole: the changes, over what is stored now. */
  merged: Values;
  /** The stored values of the fields that both sides changed, in different ways. */
  conflicts: Partial<Values>;
}

function isSame(left: unknown, right: unknown): boolean {
  return JSON.stringify(left ?? null) === JSON.stringify(right ?? null);
}

/** A three-way merge, field by field. A list or an object counts as one value. */
export function mergeEdit<Values extends object>({
  opened,
  edited,
  current,
  seen,
  anchors = [],
}: Edit<Values>): Merge<Values> {
  const pick = (values: Values, names: (keyof Values)[]): Partial<Values> =>
    Object.fromEntries(names.map((name) => [name, values[name]])) as Partial<Values>;
  const known = { ...opened, ...seen };
  const names = Object.keys({ ...opened, ...edited }) as (keyof Values)[];
  const touched = names.filter((name) => !isSame(edited[name], opened[name]));
  const differing = (touched.length > 0 ? [...touched, ...anchors] : []).filter(
    (name) => !isSame(edited[name], current[name]),
  );
  const changes = pick(edited, differing);
  return {
    changes,
    merged: { ...current, ...changes },
    conflicts: pick(
      current,
      differing.filter((name) => !isSame(current[name], known[name])),
    ),
  };
}

const MAX_QUOTED_LENGTH = 120;

function inWords(value: unknown): string | undefined {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  const parts = [value ?? []].flat();
  const text = parts.join(', ');
  if (parts.some((part) => typeof part === 'object') || text.length > MAX_QUOTED_LENGTH) return undefined;
  return text ? `“${text}”` : 'nothing';
}

/** A field without a label goes by its name, in words. */
export function describeConflicts(conflicts: object, labels: Partial<Record<string, string>> = {}): string {
  const phrases = Object.entries(conflicts).map(([name, value]) => {
    const label =
      labels[name] ??
      name
        .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
        .replace(/^./, (letter) => letter.toUpperCase());
    const words = name.endsWith('Id') ? undefined : inWords(value);
    return words ? `${label} to ${words}` : label;
  });
  return `While this was open, someone changed ${new Intl.ListFormat('en-GB').format(phrases)}. Nothing was saved. Save again to replace that with yours.`;
}
