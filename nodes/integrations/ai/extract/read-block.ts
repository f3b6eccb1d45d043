import { withField } from '@/formats/field-path';
import type { Json, JsonObject } from '@/lib/json';
import { asPoint, type Block, type Point } from '@/model/schema';
import { textPart } from '../material/material';
import { allOnceSettled } from '../model/models';
import { type Reader, readGroup } from './reader';
import { type Finding, findTarget, type Target } from './targeted';

function without(points: Point[], targeted: ReadonlySet<Point>): Point[] {
  return points
    .filter((point) => !targeted.has(point))
    .map((point) => (point.points ? { ...point, points: without(point.points, targeted) } : point))
    .filter((point) => point.points?.length !== 0);
}

/** Has the model read one block. `sources` are the blocks that it depends on. */
export async function readBlock(
  reader: Reader,
  block: Block,
  sources: JsonObject,
  targets: Target[],
): Promise<{ value: Json; findings: Finding[] }> {
  const notes = Object.entries(sources).map(([name, value]) =>
    textPart(`It belongs to this "${name}": ${JSON.stringify(value)}`),
  );
  if (block.repeated) {
    // Providers want an object at the top of a reply.
    const list = asPoint({ name: block.name, points: [{ ...asPoint(block), name: 'items' }] });
    return { value: (await readGroup(reader, list, notes)).items ?? [], findings: [] };
  }
  const points = without(block.points, new Set(targets.map(({ point }) => point)));
  const rest =
    points.length > 0 ? readGroup(reader, asPoint({ ...block, points }), notes) : Promise.resolve({});
  const finding = allOnceSettled(targets.map((target) => findTarget(reader, target, notes)));
  await allOnceSettled<unknown>([rest, finding]);
  const findings = await finding;
  const value = targets.reduce<JsonObject>(
    (object, { keys }, index) => withField(object, keys, findings[index]?.value ?? null),
    await rest,
  );
  return { value, findings };
}
