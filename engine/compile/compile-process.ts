import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import type { NodeCatalog } from '@/model/node-definition';
import { formatProblem, type Problem } from '@/model/problem';
import type { ProcessFile } from '@/model/process-file';
import { checkConcurrency } from './check-concurrency';
import { checkExpressions } from './check-expressions';
import { checkRules } from './check-rules';
import { placeInBodies } from './graph/bodies';
import type { CompiledNode, CompiledProcess, ResolvedNode } from './graph/compiled';
import { inFlowOrder, resolveEdges } from './graph/edges';
import { checkNames } from './names/check-names';
import { findMentions } from './names/mentions';
import { readProcessFile } from './read-file';
import { resolveNodes } from './resolve-nodes';
import { toPlanNode } from './to-plan';
import { findSurroundings } from './visibility';

export interface Review {
  /** Set when there are no problems. */
  process?: CompiledProcess;
  problems: Problem[];
  /** These do not stop publishing. */
  warnings: Problem[];
}

/**
 * `run` asks only whether a file can run, and must go on accepting every version that was ever stored. `publish` also
 * refuses what would run and give a wrong result.
 */
export type Checks = 'run' | 'publish';

function modeOf(file: ProcessFile, active: CompiledNode[], problems: Problem[]): CompiledProcess['mode'] {
  if (active.every(({ definition: { nature } }) => nature === 'pure' || nature === 'trigger')) return 'pure';
  if (file.settings?.mode !== 'express') return 'durable';
  for (const { id } of active.filter(
    ({ definition }) => definition.nature === 'pause' && !definition.worksInExpress,
  )) {
    problems.push({
      node: id,
      message: 'An express process cannot wait; set the mode to "durable" or remove this node.',
    });
  }
  return 'express';
}

function wrongResultsIn(file: ProcessFile, nodes: ReadonlyMap<string, CompiledNode>): Problem[] {
  const mentions = findMentions(nodes);
  return file.nodes.flatMap((node) => {
    const compiled = nodes.get(node.id);
    return compiled ? [...checkRules(compiled), ...checkNames(node, mentions.get(node.id) ?? [])] : [];
  });
}

/** Each stage needs the one before it to have found nothing. */
export function reviewProcess(json: Json, catalog: NodeCatalog, checks: Checks = 'publish'): Review {
  const read = readProcessFile(json);
  if ('problems' in read) return { problems: read.problems, warnings: [] };
  const { file } = read;
  const review: Review = { problems: [], warnings: [] };
  const { problems } = review;

  const resolved = resolveNodes(file, catalog, problems);
  if (problems.length > 0) return review;
  const edges = resolveEdges(file, resolved, problems);
  const ordered = inFlowOrder(resolved, edges, problems).map((id) => resolved.get(id) as ResolvedNode);
  if (problems.length > 0) return review;
  const graph = placeInBodies(ordered, edges, problems);
  if (problems.length > 0) return review;

  const nodes = new Map<string, CompiledNode>();
  for (const [node, surroundings] of findSurroundings(graph)) {
    nodes.set(node.id, {
      ...node,
      upstream: surroundings.upstream,
      needs: checkExpressions(node, surroundings, problems),
    });
  }
  if (checks === 'publish') problems.push(...wrongResultsIn(file, nodes));
  review.warnings = ordered
    .filter(({ id, disabled }) => !disabled && !nodes.has(id))
    .map(({ id }) => ({ node: id, message: 'No edge leads here from the trigger, so it never runs.' }));

  const active = [...nodes.values()].filter(({ disabled }) => !disabled);
  const mode = modeOf(file, active, problems);
  problems.push(...checkConcurrency(active));
  const [trigger] = active;
  if (problems.length > 0 || !trigger) return review;
  const answers = active.some(({ definition }) => definition.answers);
  return {
    ...review,
    process: { file, nodes, trigger, mode, answers, plan: trigger.body.nodes.map(toPlanNode) },
  };
}

export function refuseProcess(problems: Problem[]): Refusal {
  const [first] = problems;
  const others = problems.length - 1;
  const more = others > 0 ? ` (${others} more ${others === 1 ? 'problem' : 'problems'})` : '';
  return new Refusal('INVALID_PROCESS', `${first ? formatProblem(first) : ''}${more}`, { problems });
}

export function compileProcess(json: Json, catalog: NodeCatalog, checks?: Checks): CompiledProcess {
  const { process, problems } = reviewProcess(json, catalog, checks);
  if (!process) throw refuseProcess(problems);
  return process;
}
