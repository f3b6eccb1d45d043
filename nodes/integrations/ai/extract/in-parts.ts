import { isObject, type Json, ownField } from '@/lib/json';
import type { Point } from '@/model/schema';

/** No one part of a document need hold everything. The items of a list must still be whole. */
export function forOnePart(group: Point): Point {
  const points = group.points?.map((point): Point => {
    const { required: _required, minItems: _minItems, ...rest } = point;
    return point.repeated ? rest : forOnePart(rest);
  });
  return points ? { ...group, points } : group;
}

/** Lists are joined in the order of the parts. Of single values, the first that was found stands. */
export function joined(values: Json[], point: Point): Json {
  const found = values.filter((value) => value !== null);
  if (point.repeated) return found.flat();
  if (!point.points || found.length === 0) return found[0] ?? null;
  const objects = found.filter(isObject);
  return Object.fromEntries(
    point.points.map((inner) => [
      inner.name,
      joined(
        objects.map((object) => ownField(object, inner.name) ?? null),
        inner,
      ),
    ]),
  );
}
