// Usage: replay.js BUILD_FOLDER INPUT OPTIONS. Writes glass.rgb and report.json, as the page's
// library makes them, and prints the milliseconds that it took. A bad input gives its message.
'use strict';
const fs = require('fs');
const path = require('path');

async function main(build, input, options) {
  const wasmBinary = fs.readFileSync(path.join(build, 'vpanel.wasm'));
  const library = await require(path.join(build, 'vpanel.js'))({ wasmBinary });
  const call = (name, result, ...values) => library.ccall(name, result, values.map((v) => typeof v), values);
  library.FS.writeFile(path.basename(input), fs.readFileSync(input));
  const began = process.hrtime();
  let share = call('web_open', 'boolean', path.basename(input), options) ? 0 : -1;
  while (share >= 0 && share <= 1) share = call('web_step', 'number', 1000);
  if (share < 0) return console.log(JSON.parse(call('web_failure', 'string')).message);
  const { width, height, end_ns: end } = JSON.parse(call('web_result', 'string'));
  const start = call('web_picture', 'number', end);
  const [seconds, ns] = process.hrtime(began);
  fs.writeFileSync('glass.rgb', library.HEAPU8.subarray(start, start + width * height * 3));
  call('web_write_report', 'boolean', 'report.json');
  fs.writeFileSync('report.json', library.FS.readFile('report.json'));
  console.log(seconds * 1e3 + ns / 1e6);
}

main(...process.argv.slice(2));
