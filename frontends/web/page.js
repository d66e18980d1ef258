// The page's inputs, and its talk with the worker.
'use strict';
/* global element, timeText, showModules, showResult, showInstant */

const EDITABLE_BYTES = 1 << 20;
const TYPING_MS = 400;
const OPTION_NAMES = ['panel', 'temperature', 'map', 'bus', 'sample-rate'];

/** @type {{ wasm: string, worker: string, examples: Record<string, string> }} */
const bundle = JSON.parse(element('bundle', HTMLScriptElement).text);
const wasm = Uint8Array.from(atob(bundle.wasm), (letter) => letter.charCodeAt(0));
const workerAddress = URL.createObjectURL(new Blob([bundle.worker]));
const editor = element('editor', HTMLTextAreaElement);
const slider = element('time', HTMLInputElement);
const commands = element('commands', HTMLSelectElement);

const state = {
  worker: startWorker(),
  /** @type {Module[]} */ modules: [],
  /** @type {string[]} */ suggestions: [],
  /** @type {File[]} */ files: [], // the input, and then module files
  /** @type {Result | null} */ result: null,
  isWorking: false,
  isSeeking: false,
  isPlaying: false,
  ns: 0,
  typing: 0,
};

/** @type {(file: File) => boolean} */
const isModuleFile = (file) => /\.ya?ml$/i.test(file.name);

function listModules() {
  showModules(state.modules, state.suggestions, state.files.filter(isModuleFile).map((f) => f.name));
}

/** @type {() => Worker} */
function startWorker() {
  const worker = new Worker(workerAddress);
  worker.onmessage = ({ data }) => worker === state.worker && hear(data);
  worker.postMessage({ kind: 'start', wasm });
  return worker;
}

/** @type {(order: Order) => void} */
function send(order) {
  state.worker.postMessage(order);
}

/** @type {(isWorking: boolean) => void} */
function setWorking(isWorking) {
  state.isWorking = isWorking;
  element('working', HTMLElement).hidden = !isWorking;
  element('progress', HTMLProgressElement).removeAttribute('value');
}

/** @type {(message: string, className: string) => void} */
function tell(message, className) {
  Object.assign(element('status', HTMLElement), { textContent: message, className });
}

/** @type {(result: Result | null) => void} */
function setResult(result) {
  state.result = result;
  element('result', HTMLFieldSetElement).disabled = result === null;
  setPlaying(false);
}

function cancel() {
  state.worker.terminate();
  state.worker = startWorker();
  state.isSeeking = false;
  setWorking(false);
  setResult(null);
}

function run() {
  if (state.files.length === 0) return;
  if (state.isWorking) cancel();
  /** @type {Options} */
  const options = { log: element('log', HTMLInputElement).checked ? 'yes' : '' };
  const form = new FormData(element('options', HTMLFormElement));
  for (const name of OPTION_NAMES) options[name] = `${form.get(name)}`.trim();
  options.temperature = options.temperature.replace(/\d$/, '$&C');
  setResult(null);
  setWorking(true);
  tell(`Playing ${state.files[0].name}`, '');
  send({ kind: 'run', files: state.files, options });
}

/**
 * Only one seek is under way at a time, and the last wish follows it.
 * @type {(ns: number) => void}
 */
function seek(ns) {
  if (state.result === null) return;
  state.ns = Math.min(Math.round(ns), state.result.end_ns);
  slider.valueAsNumber = state.ns / (state.result.end_ns || 1) * Number(slider.max);
  slider.setAttribute('aria-valuetext', timeText(state.ns));
  if (!state.isSeeking) send({ kind: 'seek', ns: state.ns });
  state.isSeeking = true;
}

/** @type {(isPlaying: boolean) => void} */
function setPlaying(isPlaying) {
  state.isPlaying = isPlaying;
  element('play', HTMLElement).textContent = isPlaying ? 'Pause' : 'Play';
  let lastMs = performance.now();
  const tick = () => {
    if (!state.isPlaying || state.result === null) return;
    const nowMs = performance.now();
    seek(state.ns + (nowMs - lastMs) * 1e6);
    lastMs = nowMs;
    if (state.ns < state.result.end_ns) requestAnimationFrame(tick);
    else setPlaying(false);
  };
  tick();
}

/** @type {(ns: number, line: number) => void} */
function goTo(ns, line) {
  setPlaying(false);
  seek(ns);
  const lines = editor.value.split('\n');
  if (line < 1 || line > lines.length) return;
  const start = lines.slice(0, line - 1).join('\n').length + Number(line > 1);
  editor.setSelectionRange(start, start + lines[line - 1].length);
  editor.scrollTop = editor.scrollHeight * (line - 3) / lines.length;
}

/** @type {(data: Blob, ending: string) => void} */
function download(data, ending) {
  const href = URL.createObjectURL(data);
  const name = state.files[0].name.replace(/\.[^.]*$/, '') + ending;
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @type {(answer: Answer) => void} */
function hear(answer) {
  if (answer.kind === 'ready') {
    state.modules = answer.modules;
    listModules();
  } else if (answer.kind === 'progress') {
    element('progress', HTMLProgressElement).value = answer.share;
  } else if (answer.kind === 'seen') {
    state.isSeeking = false;
    if (state.result === null) return;
    showInstant(state.result, answer.ns, answer.rgb, answer.instant);
    if (answer.ns !== state.ns) seek(state.ns);
  } else if (answer.kind === 'saved') {
    setWorking(false);
    download(new Blob([answer.bytes]), answer.what === 'report' ? '.json' : '.vpt');
  } else {
    hearEnd(answer.kind === 'ran' ? answer.result : answer.failure);
  }
}

/** @type {(end: Result | Failure) => void} */
function hearEnd(end) {
  setWorking(false);
  state.suggestions.push(...end.suggestions);
  listModules();
  element('result', HTMLElement).hidden = 'message' in end && state.result === null;
  if ('message' in end) return tell(end.message, 'error');
  setResult(end);
  showResult(end, goTo);
  slider.disabled = element('play', HTMLButtonElement).disabled = !end.has_history;
  seek(end.end_ns);
}

/**
 * Null if it is too large, or is no text.
 * @type {(file: File) => Promise<string | null>}
 */
async function textOf(file) {
  if (file.size > EDITABLE_BYTES) return null;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[`${bytes.subarray(0, 2)}`];
  const text = new TextDecoder(encoding).decode(bytes);
  return text.includes('\0') ? null : text;
}

/** @type {(name: string, text: string | null) => void} */
function edit(name, text) {
  editor.value = text || '';
  editor.placeholder = text === null ? `${name} is too large to edit, or is no text.` : '';
}

/** @type {(files: File[]) => Promise<void>} */
async function take(files) {
  const input = files.find((file) => !isModuleFile(file));
  const modules = [...files, ...state.files].filter(isModuleFile)
    .filter((file, i, all) => all.findIndex((other) => other.name === file.name) === i);
  const kept = input || state.files.find((file) => !isModuleFile(file));
  state.files = [kept || new File([editor.value], 'trace.vpt'), ...modules];
  if (input !== undefined) {
    element('options', HTMLFormElement).reset();
    state.suggestions = [];
        edit(input.name, await textOf(input).catch(() => null));
}
  listModules();
  run();
}

function takeEdit() {
  const name = state.files.length > 0 && !editor.placeholder ? state.files[0].name : 'trace.vpt';
  state.files = [new File([editor.value], name), ...state.files.filter(isModuleFile)];
  editor.placeholder = '';
  run();
}

/** @type {(what: string) => void} */
function save(what) {
  setWorking(true);
  send({ kind: 'save', what });
}

function listenForInput() {
  const picker = element('files', HTMLInputElement);
  const examples = element('examples', HTMLSelectElement);
  picker.onchange = () => take([...picker.files || []]).then(() => { picker.value = ''; });
  examples.append(...Object.keys(bundle.examples).map((name) => new Option(name)));
  examples.onchange = () => examples.value &&
    take([new File([bundle.examples[examples.value]], examples.value)]);
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    const files = event.dataTransfer === null ? [] : [...event.dataTransfer.files];
    if (files.length > 0) take(files);
  };
  document.onpaste = ({ clipboardData: data, target }) => {
    if (data === null || target instanceof HTMLInputElement || target === editor) return;
    take(data.files.length > 0 ? [...data.files] : [new File([data.getData('text')], 'pasted.vpt')]);
  };
  editor.oninput = () => {
    clearTimeout(state.typing);
    state.typing = setTimeout(takeEdit, TYPING_MS);
  };
  element('options', HTMLFormElement).onchange = run;
  element('options', HTMLFormElement).onsubmit = (event) => event.preventDefault();
}

function listenForControls() {
  element('cancel', HTMLElement).onclick = () => {
    cancel();
    tell('Cancelled.', '');
  };
  element('play', HTMLElement).onclick = () => {
    if (state.result !== null && state.ns >= state.result.end_ns) seek(0);
    setPlaying(!state.isPlaying);
  };
  slider.oninput = () => state.result &&
    goTo(slider.valueAsNumber / Number(slider.max) * state.result.end_ns, 0);
  commands.onchange = () => {
    const chosen = state.result && state.result.commands[commands.selectedIndex];
    if (chosen) goTo(chosen.end_ns, chosen.line);
  };
  element('save-picture', HTMLElement).onclick = () =>
    element('glass', HTMLCanvasElement).toBlob((png) => png && download(png, '.png'));
  element('save-report', HTMLElement).onclick = () => save('report');
  element('save-trace', HTMLElement).onclick = () => save('trace');
  window.onresize = () => seek(state.ns);
}

listenForInput();
listenForControls();
