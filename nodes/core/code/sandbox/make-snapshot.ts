import { writeOut } from './deno.ts';
import { loadHarness } from './python.ts';

writeOut((await loadHarness(true)).makeMemorySnapshot());
