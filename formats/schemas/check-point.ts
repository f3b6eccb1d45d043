import { LRUCache } from 'lru-cache';
import { memoize } from '@/lib/memoize';
import { asPoint, type Block, type Point } from '@/model/schema';
import { compileJsonSchema, type SchemaCheck } from './json-schema';
import { pointAsJsonSchema } from './to-json-schema';

const CACHED_CHARACTERS = 5_000_000;

const byText = new LRUCache<string, SchemaCheck>({
  max: 500,
  maxSize: CACHED_CHARACTERS,
  sizeCalculation: (_check, text) => text.length,
  memoMethod: (text) => compileJsonSchema(JSON.parse(text)),
});

export function checkOfPoint(point: Point): SchemaCheck {
  return byText.memo(JSON.stringify(pointAsJsonSchema(point)));
}

// A compiled version keeps its blocks, so a webhook finds its check without writing the block out.
export const checkOfBlock = memoize((block: Block): SchemaCheck => checkOfPoint(asPoint(block)));
