/** A word or a run of text, in any one unit, with `y` growing down the page. */
export interface Fragment {
  text: string;
  left: number;
  right: number;
  baseline: number;
  /** About the size of its font. */
  height: number;
}

interface Span {
  left: number;
  right: number;
}

export interface Line {
  baseline: number;
  height: number;
  /** Runs of text, with a gap between them that is too wide for a space. */
  cells: (Span & { text: string })[];
}

// All in heights of the text.
const SAME_LINE = 0.5;
const SPACE = 0.12;
const COLUMN_GAP = 0.9;
const PARAGRAPH_GAP = 2.2;
const TABLE_GAP = 3.2;

/** Fragments that are known to stand on one line. */
export function lineOf(fragments: Fragment[], { areWords = false } = {}): Line {
  const sorted = fragments.toSorted((a, b) => a.left - b.left);
  const { baseline = 0, height = 0 } =
    sorted.toSorted((a, b) => a.height - b.height)[sorted.length >> 1] ?? {};
  const cells: Line['cells'] = [];
  for (const { text, left, right } of sorted) {
    const last = cells.at(-1);
    if (!last || left - last.right > COLUMN_GAP * height) cells.push({ text, left, right });
    else {
      last.text += areWords || left - last.right > SPACE * height ? ` ${text}` : text;
      last.right = Math.max(last.right, right);
    }
  }
  for (const cell of cells) cell.text = cell.text.replace(/\s+/g, ' ').trim();
  return { baseline, height, cells };
}

/** Lines from the top of the page down, in whatever order the fragments were drawn. */
export function linesOf(fragments: Fragment[]): Line[] {
  const groups: Fragment[][] = [];
  for (const fragment of fragments.toSorted((a, b) => a.baseline - b.baseline)) {
    const group = groups.at(-1);
    const [first] = group ?? [];
    if (
      group &&
      first &&
      fragment.baseline - first.baseline <= SAME_LINE * Math.min(first.height, fragment.height)
    )
      group.push(fragment);
    else groups.push([fragment]);
  }
  return groups.map((group) => lineOf(group));
}

function isFarBelow(line: Line, above: Line | undefined, gap: number): boolean {
  return above !== undefined && line.baseline - above.baseline > gap * Math.max(line.height, above.height);
}

/** Two spaces stand between columns, and an empty line between paragraphs. */
export function textOf(lines: Line[]): string {
  return lines
    .map((line, index) => {
      const text = line.cells.map((cell) => cell.text).join('  ');
      return isFarBelow(line, lines[index - 1], PARAGRAPH_GAP) ? `\n${text}` : text;
    })
    .join('\n');
}

function merged(spans: Span[]): Span[] {
  const columns: Span[] = [];
  for (const { left, right } of spans.toSorted((a, b) => a.left - b.left)) {
    const last = columns.at(-1);
    if (last && left <= last.right) last.right = Math.max(last.right, right);
    else columns.push({ left, right });
  }
  return columns;
}

/** A table is two or more lines in a row whose cells leave the same gaps open. It needs no rules drawn. */
export function tablesOf(lines: Line[]): string[][][] {
  const blocks: { lines: Line[]; columns: Span[] }[] = [];
  for (const [index, line] of lines.entries()) {
    if (line.cells.length < 2) continue;
    const block = blocks.at(-1);
    const above = lines[index - 1];
    const columns = merged([...(block?.columns ?? []), ...line.cells]);
    const follows = block && block.lines.at(-1) === above && !isFarBelow(line, above, TABLE_GAP);
    if (follows && columns.length >= Math.max(block.columns.length, line.cells.length)) {
      block.lines.push(line);
      block.columns = columns;
    } else blocks.push({ lines: [line], columns: merged(line.cells) });
  }
  const textIn = ({ cells }: Line, column: Span): string =>
    cells
      .filter(({ left }) => left >= column.left && left <= column.right)
      .map(({ text }) => text)
      .join(' ');
  return blocks
    .filter((block) => block.lines.length > 1)
    .map((block) => block.lines.map((line) => block.columns.map((column) => textIn(line, column))));
}
