// Runs the library off the page's thread. The page ends this worker to cancel.
'use strict';

const ENDED = 2;
const STEPS_A_CALL = 16;
const PROGRESS_MS = 100;
const FOLDER = '/input';
const OUTPUT = '/tmp/output';

/** @type {Promise<Library>} */
let loading;
/** @type {{ name: string, options: string, pixels: number }} */
let run;

/** @type {(answer: Answer) => void} */
const answer = (message) => postMessage(message);

/** @type {(library: Library, name: string, result: string, ...values: (string | number)[]) => any} */
function call(library, name, result, ...values) {
  return library.ccall(name, result, values.map((value) => typeof value), values);
}

/** @type {(library: Library, name: string, ...values: number[]) => any} */
function ask(library, name, ...values) {
  return JSON.parse(call(library, name, 'string', ...values));
}

/** @type {(library: Library) => void} */
function tellFailure(library) {
  answer({ kind: 'failed', failure: ask(library, 'web_failure') });
}

/**
 * The files are read from the disk a piece at a time, as the library asks.
 * @type {(library: Library, files: File[]) => void}
 */
function mount({ FS }, files) {
  FS.chdir('/');
  if (FS.analyzePath(FOLDER).exists) FS.unmount(FOLDER);
  else FS.mkdir(FOLDER);
  FS.mount(FS.filesystems.WORKERFS, { files }, FOLDER);
  FS.chdir(FOLDER);
}

/** @type {(library: Library, files: File[], options: Options) => void} */
function play(library, files, options) {
  mount(library, files);
  const name = files[0].name === '-' ? './-' : files[0].name;
  run = { name, options: JSON.stringify({ ...options, history: 'yes' }), pixels: 0 };
  let share = call(library, 'web_open', 'boolean', name, run.options) ? 0 : -1;
  for (let toldMs = performance.now(); share >= 0 && share < ENDED;) {
    if (performance.now() - toldMs > PROGRESS_MS) {
      answer({ kind: 'progress', share });
      toldMs = performance.now();
    }
    share = call(library, 'web_step', 'number', STEPS_A_CALL);
  }
  if (share < 0) return tellFailure(library);
  /** @type {Result} */
  const result = ask(library, 'web_result');
  run.pixels = result.width * result.height;
  answer({ kind: 'ran', result });
}

/** @type {(library: Library, ns: number) => void} */
function seek(library, ns) {
  const start = call(library, 'web_picture', 'number', ns);
  const rgb = library.HEAPU8.slice(start, start + 3 * run.pixels);
  answer({ kind: 'seen', ns, rgb, instant: ask(library, 'web_instant', ns) });
}

/** @type {(library: Library, what: string) => void} */
function save(library, what) {
  const isWritten = what === 'report'
    ? call(library, 'web_write_report', 'boolean', OUTPUT)
    : call(library, 'web_write_trace', 'boolean', run.name, run.options, OUTPUT);
  if (!isWritten) return tellFailure(library);
  answer({ kind: 'saved', what, bytes: library.FS.readFile(OUTPUT) });
  library.FS.unlink(OUTPUT);
}

onmessage = async (/** @type {MessageEvent<Order>} */ { data: order }) => {
  try {
    if (order.kind === 'start') loading = loadLibrary({ wasmBinary: order.wasm });
    const library = await loading;
    if (order.kind === 'start') answer({ kind: 'ready', modules: ask(library, 'web_panels') });
    if (order.kind === 'run') play(library, order.files, order.options);
    if (order.kind === 'seek') seek(library, order.ns);
    if (order.kind === 'save') save(library, order.what);
  } catch (error) {
    const message = `This browser could not go on: ${error}`;
    answer({ kind: 'failed', failure: { message, suggestions: [] } });
  }
};
