// Puts results on the page. Users' text goes in only as text.
'use strict';
/* exported element, make, timeText, showModules, showResult, showInstant */

/** @type {<T extends HTMLElement>(id: string, type: new () => T) => T} */
function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${id}`);
  return found;
}

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {(ns: number) => string} */
function timeText(ns) {
  return ns < 1e9 ? `${(ns / 1e6).toFixed(3)} ms` : `${(ns / 1e9).toFixed(3)} s`;
}

/** @type {(count: number, thing: string) => string} */
function countText(count, thing) {
  return `${count || 'no'} ${thing}${count === 1 ? '' : 's'}`;
}

/** @type {(modules: Module[], suggestions: string[], files: string[]) => void} */
function showModules(modules, suggestions, files) {
  const select = element('panel', HTMLSelectElement);
  const chosen = select.value;
  /** @type {(module: Module) => HTMLOptionElement} */
  const optionOf = (m) => new Option(`${m.name}: ${m.controller}, ${m.description}`, m.name);
  const suggested = [...new Set(suggestions)].flatMap((s) => modules.filter((m) => m.name === s));
  /** @type {[string, HTMLOptionElement[]][]} */
  const groups = [
    ['Suggested', suggested.map(optionOf)],
    ['Your module files', files.map((name) => new Option(name))],
    ['Built in', modules.filter((m) => !suggested.includes(m)).map(optionOf)],
  ];
  select.replaceChildren(new Option('As the trace says', ''));
  for (const [label, options] of groups.filter((group) => group[1].length > 0)) {
    select.append(Object.assign(make('optgroup', '', ...options), { label }));
  }
  select.value = chosen;
  select.selectedIndex = Math.max(select.selectedIndex, 0);
}

/** @type {(d: Diagnostic, goTo: (ns: number, line: number) => void) => HTMLElement} */
function diagnosticRow(d, goTo) {
  const link = make('button', 'link', `line ${d.line}, at ${timeText(d.ns)}`);
  link.onclick = () => goTo(d.ns, d.line);
  return make('li', d.severity,
    make('p', '', make('b', '', `${d.severity}: `), d.message),
    make('p', 'fix', `Fix: ${d.fix}`),
    make('p', 'dim', link, d.count > 1 ? `, and ${countText(d.count - 1, 'more time')}` : ''),
    make('details', 'dim', make('summary', '', d.rule), d.explanation));
}

/** @type {(result: Result, goTo: (ns: number, line: number) => void) => void} */
function showResult(result, goTo) {
  const groups = ['error', 'warning', 'note'].map((severity) =>
    ({ severity, found: result.diagnostics.filter((d) => d.severity === severity) }));
  const counts = groups.map(({ severity, found }) => countText(found.length, severity));
  const status = element('status', HTMLElement);
  status.textContent = `${result.panel}: ${counts.join(', ')} in ${timeText(result.end_ns)}`;
  status.className = groups[0].found.length > 0 ? 'error' : 'clean';
  const lost = 'The run is too long to go back in, so only its end is shown.';
  element('remarks', HTMLElement).replaceChildren(
    ...[...result.remarks, ...result.has_history ? [] : [lost]].map((r) => make('li', '', r)));
  element('diagnostics', HTMLElement).replaceChildren(
    ...groups.flatMap(({ found }) => found.map((d) => diagnosticRow(d, goTo))));
  const digits = result.commands.reduce((most, c) => Math.max(most, `${c.line}`.length), 1);
  const rows = result.commands.map((c) => new Option(
    [timeText(c.ns).padStart(11), `${c.line}`.padStart(digits), c.name.padEnd(9), c.text]
      .join('  ').replace(/ /g, '\u00a0')));
  element('commands', HTMLSelectElement).replaceChildren(...rows);
  element('command-count', HTMLElement).textContent = rows.length < result.command_count
    ? `the first ${rows.length} of ${result.command_count}` : `${rows.length}`;
}

/** @type {(result: Result, rgb: Uint8Array) => void} */
function drawGlass({ width, height }, rgb) {
  const canvas = Object.assign(element('glass', HTMLCanvasElement), { width, height });
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let i = 0; i < rgb.length; i++) image.data[i + Math.floor(i / 3)] = rgb[i];
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d')).putImageData(image, 0, 0);
}

/** @type {(instant: Instant) => void} */
function drawCurves({ curves, frames, frame }) {
  const LABELS = 64;
  const canvas = element('wave', HTMLCanvasElement);
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  const peak = Math.max(1, ...curves.flatMap((c) => c.phases.map(([, mv]) => Math.abs(mv || 0))));
  const lane = height / curves.length;
  const step = (width - LABELS) / frames;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '12px sans-serif';
  curves.forEach(({ name, phases }, row) => {
    const zero = Math.round((row + 0.5) * lane);
    let x = LABELS;
    pen.fillStyle = '#808896';
    pen.fillText(name, 0, zero + 4);
    pen.fillRect(x, zero, width, 1);
    pen.fillStyle = '#3d84e6';
    for (const [length, mv] of phases) {
      pen.fillRect(x, zero, length * step, -0.45 * lane * (mv || 0) / peak);
      x += length * step;
    }
  });
  pen.fillStyle = '#d99a1c';
  if (frame >= 0) pen.fillRect(LABELS + frame * step, 0, 2, height);
  element('peak', HTMLElement).textContent = curves.length > 0 ? `, up to ${peak / 1000} V` : '';
}

/** @type {(result: Result, ns: number, rgb: Uint8Array, instant: Instant) => void} */
function showInstant(result, ns, rgb, instant) {
  drawGlass(result, rgb);
  drawCurves(instant);
  const refresh = instant.frames > 0 ? `${instant.frames} frames` : 'no refresh yet';
  element('wave-text', HTMLElement).textContent =
    instant.is_gamma ? 'each grey, from black to white' : refresh;
  element('clock', HTMLElement).textContent = `${timeText(ns)}${instant.busy ? ', BUSY' : ''}`;
}
