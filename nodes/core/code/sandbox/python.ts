import { loadPyodide, type PyodideAPI } from 'pyodide';
import { deno } from './deno.ts';
import { type Call, type Interpreter, type Log, MAX_MESSAGE_LENGTH, type Outcome } from './protocol.ts';

/** What Pyodide has, and its types leave out. */
interface Internals {
  _module: { HEAPU8: Uint8Array };
  FS: {
    streams: unknown[];
    cwd(): string;
    ErrnoError: new (code: number) => Error;
  } & Record<string, unknown>;
}

// Sockets and pipes begin with `createNode`.
const CHANGES = [
  'createNode',
  'mknod',
  'symlink',
  'rename',
  'rmdir',
  'unlink',
  'doSetAttr',
  'write',
  'msync',
];

function options(): Parameters<typeof loadPyodide>[0] {
  return { jsglobals: Object.create(null), stdin: () => null, stdout() {}, stderr() {} };
}

export async function loadHarness(forSnapshot: boolean): Promise<PyodideAPI> {
  const pyodide = await loadPyodide({ ...options(), _makeSnapshot: forSnapshot });
  pyodide.runPython(new TextDecoder().decode(deno.readFileSync(new URL('./harness.py', import.meta.url))));
  return pyodide;
}

/** Python's files are only a picture of some in memory, but one that was written would be there for the next call. */
function forbidWriting(pyodide: PyodideAPI): void {
  const { FS } = pyodide as unknown as Internals;
  const refuse = (): never => {
    throw new FS.ErrnoError(pyodide.ERRNO_CODES.EPERM ?? 0);
  };
  for (const name of CHANGES) FS[name] = refuse;
}

export async function startPython(snapshot: string): Promise<Interpreter> {
  const pyodide = snapshot
    ? await loadPyodide({ ...options(), _loadSnapshot: deno.readFileSync(snapshot) })
    : await loadHarness(false);
  const { _module: wasm, FS } = pyodide as unknown as Internals;
  let currentLog: Log = () => {};
  const log: Log = (level, message) => currentLog(level, message);
  pyodide.globals.set('log', log);
  const runInPython = pyodide.runPython(
    `lambda code, given, mark: run(code, given, mark, ${MAX_MESSAGE_LENGTH}, log)`,
  );
  pyodide.runPython('seal()');
  forbidWriting(pyodide);
  // A timer would go off in the next call.
  Object.assign(globalThis, { setTimeout: () => 0 });

  function run({ code, input, mark }: Call, given: Log): Outcome {
    currentLog = given;
    const answer = runInPython(code, input, mark);
    const [kind, json] = [answer.get(0), answer.get(1)];
    answer.destroy();
    return kind === 'result' ? { kind, json } : JSON.parse(json);
  }

  // What Pyodide sets up on a first call must be in the memory that is put back.
  run({ code: 'print()', input: 'null', mark: '#', maxCharacters: 0 }, () => {});
  const pristine = wasm.HEAPU8.slice();
  const outsideMemory = (): string => `${FS.cwd()} ${FS.streams.filter(Boolean).length}`;
  const atStart = outsideMemory();
  return {
    run,
    memoryBytes: () => wasm.HEAPU8.length,
    // WebAssembly's memory never shrinks, so a process that has used much is replaced.
    isReusable: () => wasm.HEAPU8.length <= 2 * pristine.length && outsideMemory() === atStart,
    reset: () => wasm.HEAPU8.fill(0, pristine.length).set(pristine),
  };
}
