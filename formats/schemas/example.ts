import type { Json } from '@/lib/json';
import { asPoint, type Block, type Point } from '@/model/schema';

function oneValue({ name, type, min, max, options, points = [] }: Point): Json {
  switch (type) {
    case 'text':
      return name;
    case 'number':
    case 'integer':
      return Math.min(Math.max(1, min ?? 1), max ?? Number.POSITIVE_INFINITY);
    case 'boolean':
      return true;
    case 'date':
      return '2030-01-31';
    case 'dateTime':
      return '2030-01-31T09:30:00Z';
    case 'email':
      return 'name@example.com';
    case 'url':
      return 'https://example.com/';
    case 'choice':
      return options?.[0] ?? '';
    case 'group':
      return Object.fromEntries(points.map((point) => [point.name, exampleOfPoint(point)]));
    case 'any':
      return null;
  }
}

function exampleOfPoint(point: Point): Json {
  return point.repeated ? [oneValue(point)] : oneValue(point);
}

/** A value with every point in it, to pick fields from. It has the right types, but need not meet a pattern. */
export function exampleOf(block: Block): Json {
  return exampleOfPoint(asPoint(block));
}
