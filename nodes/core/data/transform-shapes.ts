import type { Json } from '@/lib/json';
import type { FieldPath } from '@/model/problem';
import { madeFrom, recordsOf, type Shape, type ShapeContext } from '@/model/shape';
import type { TransformStep } from './transform-steps';

interface Transform {
  input?: Json | undefined;
  steps?: TransformStep[] | undefined;
  template?: Json | undefined;
  jsonata?: string | undefined;
}

const KEEPING_FIELDS = ['filter', 'sort', 'slice'];

function shapeAfter(count: number, { input, steps = [] }: Transform, context: ShapeContext): Shape {
  const start = input === undefined ? context.input : context.shapeOf(input);
  const changing = steps.slice(0, count).filter(({ op }) => !KEEPING_FIELDS.includes(op));
  return changing.length === 0 ? start : madeFrom(start, context.shapeOf(changing as Json, recordsOf(start)));
}

export function outputShape(config: Transform, context: ShapeContext): Shape {
  const { steps = [], template, jsonata } = config;
  const result = shapeAfter(steps.length, config, context);
  if (jsonata !== undefined) return madeFrom(result);
  return template === undefined ? result : context.shapeOf(template, result);
}

export function inputShapeAt([field, index]: FieldPath, config: Transform, context: ShapeContext): Shape {
  if (field === 'template' || field === 'jsonata') return shapeAfter(0, config, context);
  if (field !== 'steps' || config.steps?.[Number(index)]?.op === 'slice') return context.input;
  return recordsOf(shapeAfter(Number(index), config, context));
}
