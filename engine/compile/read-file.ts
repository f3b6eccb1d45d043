import { isObject, type Json } from '@/lib/json';
import { checkShape, type FieldPath, formatPath, type Problem } from '@/model/problem';
import { type ProcessFile, processFile } from '@/model/process-file';

function placeOf(file: Json, path: FieldPath): Pick<Problem, 'node' | 'field'> {
  const [list, index, ...rest] = path;
  const nodes = list === 'nodes' && isObject(file) && Array.isArray(file.nodes) ? file.nodes : [];
  const node = typeof index === 'number' ? nodes[index] : undefined;
  if (isObject(node) && typeof node.id === 'string')
    return { node: node.id, field: formatPath(rest) || undefined };
  return { field: formatPath(path) || 'The process file' };
}

/** Checks only that this has the shape of a process file, which is all that a draft must have. */
export function readProcessFile(json: Json): { file: ProcessFile } | { problems: Problem[] } {
  const checked = checkShape(processFile, json);
  if ('value' in checked) return { file: checked.value };
  return {
    problems: checked.faults.map(({ path, phrase }) => ({ ...placeOf(json, path), message: phrase })),
  };
}
