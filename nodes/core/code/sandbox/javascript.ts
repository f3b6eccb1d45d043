import { newQuickJSWASMModuleFromVariant, newVariant, RELEASE_SYNC, Scope } from 'quickjs-emscripten';
import { deno } from './deno.ts';
import {
  type Call,
  type Interpreter,
  type Level,
  type Log,
  MAX_MESSAGE_LENGTH,
  MEMORY_BYTES,
  type Outcome,
  WASM_PAGE_BYTES,
} from './protocol.ts';

// Only pages that are used cost anything. Memory never shrinks, so a process that has needed more is replaced.
const FIRST_MEMORY_BYTES = 96 * 1024 * 1024;
const STACK_BYTES = 512 * 1024;

const NEVER_SETTLES: Outcome = { kind: 'fault', message: 'The code awaits a promise that never settles' };

export async function startJavaScript(): Promise<Interpreter> {
  const harness = new TextDecoder().decode(deno.readFileSync(new URL('./harness.js', import.meta.url)));
  // QuickJS's own memory limit misses many allocations; the maximum here does not.
  const wasmMemory = new WebAssembly.Memory({
    initial: FIRST_MEMORY_BYTES / WASM_PAGE_BYTES,
    maximum: MEMORY_BYTES / WASM_PAGE_BYTES,
  });
  const quickJs = await newQuickJSWASMModuleFromVariant(newVariant(RELEASE_SYNC, { wasmMemory }));
  const memoryBytes = (): number => wasmMemory.buffer.byteLength;
  const isReusable = (): boolean => memoryBytes() === FIRST_MEMORY_BYTES;

  function evaluate({ code, input, mark }: Call, log: Log, scope: Scope): Outcome {
    const runtime = scope.manage(quickJs.newRuntime({ maxStackSizeBytes: STACK_BYTES }));
    const context = scope.manage(runtime.newContext());
    let outcome = NEVER_SETTLES;
    const given = [
      context.newFunction('compile', () =>
        context.evalCode(`(async function () {${code}\n})`, 'code.js', { type: 'global' }),
      ),
      // Texts cross as JSON, in which a NUL or half of a surrogate pair survives.
      context.newString(input),
      context.newString(mark),
      context.newNumber(MAX_MESSAGE_LENGTH),
      context.newFunction('log', (level, message) =>
        log(context.getString(level) as Level, JSON.parse(context.getString(message))),
      ),
      context.newFunction('succeed', (json) => {
        outcome = { kind: 'result', json: context.getString(json) };
      }),
      context.newFunction('fail', (fault) => {
        outcome = JSON.parse(context.getString(fault));
      }),
    ].map((handle) => scope.manage(handle));
    const run = scope.manage(context.unwrapResult(context.evalCode(`${harness}\nrun`, 'harness.js')));
    scope.manage(context.callFunction(run, context.undefined, given));
    scope.manage(runtime.executePendingJobs());
    return outcome;
  }

  function run(call: Call, log: Log): Outcome {
    const scope = new Scope();
    const outcome = evaluate(call, log, scope);
    if (isReusable()) scope.dispose();
    return outcome;
  }
  return { run, isReusable, memoryBytes };
}
