// What the page and its worker say to each other. describe.c makes most of it.

interface Module { name: string; controller: string; description: string }
interface Failure { message: string; suggestions: string[] }
interface Command { ns: number; end_ns: number; line: number; name: string; text: string }

interface Diagnostic {
  rule: string; severity: string; ns: number; line: number; count: number;
  message: string; fix: string; explanation: string;
}

interface Result {
  panel: string; width: number; height: number; end_ns: number; has_history: boolean;
  diagnostics: Diagnostic[]; suggestions: string[]; remarks: string[];
  commands: Command[]; command_count: number;
}

interface Instant {
  busy: boolean; is_gamma: boolean; frames: number; frame: number;
  curves: { name: string; phases: [number, number | null][] }[];
}

type Options = Record<string, string>;

type Order =
  | { kind: 'start'; wasm: Uint8Array }
  | { kind: 'run'; files: File[]; options: Options }
  | { kind: 'seek'; ns: number }
  | { kind: 'save'; what: string };

type Answer =
  | { kind: 'ready'; modules: Module[] }
  | { kind: 'progress'; share: number }
  | { kind: 'failed'; failure: Failure }
  | { kind: 'ran'; result: Result }
  | { kind: 'seen'; ns: number; rgb: Uint8Array; instant: Instant }
  | { kind: 'saved'; what: string; bytes: Uint8Array };

// From Emscripten.
interface Library {
  ccall(name: string, result: string, types: string[], values: (string | number)[]): any;
  HEAPU8: Uint8Array;
  FS: any;
}
declare function loadLibrary(settings: { wasmBinary: Uint8Array }): Promise<Library>;
