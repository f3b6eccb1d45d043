import { isTrigger, outlineOf, validConfigOf } from '@/app/_features/graph/outline';
import { checkExpressions } from '@/engine/compile/check-expressions';
import { checkRules } from '@/engine/compile/check-rules';
import { reviewProcess } from '@/engine/compile/compile-process';
import { checkNames } from '@/engine/compile/names/check-names';
import { findSurroundings } from '@/engine/compile/visibility';
import type { Json } from '@/lib/json';
import { memoize } from '@/lib/memoize';
import type { Problem } from '@/model/problem';
import type { ProcessFile } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { mentionsIn } from './mentions';

export interface Findings {
  problems: Problem[];
  /** These do not stop publishing. */
  warnings: Problem[];
}

/** The compiler's messages name nodes by id, and the canvas shows their labels. */
export function inNames({ nodes }: ProcessFile, message: string): string {
  const nameOf = (id: string): string => nodes.find((node) => node.id === id)?.label ?? id;
  return message
    .replace(/(?<!port )"([^"]+)"/g, (_, id) => `"${nameOf(id)}"`)
    .replace(/(?<=cycle \()[^)]+/, (ids) => ids.split(' → ').map(nameOf).join(' → '));
}

/** What publishing would say, and also what it would go on to say once the unfinished nodes were finished. */
export const findingsOf = memoize((file: ProcessFile): Findings => {
  const { problems } = reviewProcess(file as Json, NODE_DEFINITIONS);
  const outline = outlineOf(file);
  if (problems.length > 0) {
    const finished = new Set(file.nodes.filter(validConfigOf).map(({ id }) => id));
    problems.push(...outline.problems);
    for (const [node, surroundings] of findSurroundings(outline.reached))
      if (finished.has(node.id)) {
        checkExpressions(node, surroundings, problems);
        problems.push(...checkRules(node));
      }
    for (const node of file.nodes.filter(({ id }) => outline.reached.has(id)))
      problems.push(...checkNames(node, mentionsIn(file).get(node.id) ?? []));
  }
  const warnings = file.nodes
    .filter(({ id, disabled }) => !disabled && outline.loose.has(id) && file.nodes.some(isTrigger))
    .map(({ id }) => ({ node: id, message: 'No edge leads here from the trigger, so it never runs.' }));
  const unique = new Map(
    problems.map((problem) => [`${problem.node} ${problem.field} ${problem.message}`, problem]),
  );
  return { problems: [...unique.values()], warnings };
});

/** Without its node, as in "Fields 2 › value: is required." */
export function problemInWords(file: ProcessFile, { field = '', message }: Problem): string {
  if (!field || field.startsWith('edges')) return inNames(file, message);
  const place = field
    .replace(/^config\.?/, '')
    .replace(/\[(\d+)]/g, (_, index) => ` ${Number(index) + 1}`)
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replaceAll('.', ' › ');
  const subject = place ? place.charAt(0).toUpperCase() + place.slice(1) : 'It';
  return /^[a-z]/.test(message) ? `${place ? `“${subject}”` : subject} ${message}` : `${subject}: ${message}`;
}
