// What passes between the page and the engine, whose side of it is in ../engine/.

export type Bytes = Uint8Array<ArrayBuffer>;
export type Files = Map<string, Blob>;

// The engine may write in this folder. The files that it is given are in its current one.
export const OUT = '/out/';

// A request to the simulator is one of these letters and its operand: ">" a line for the debugger,
// "B" a place to break at, "P" to pause, "K" the code of a key that goes down, "U" as it comes up.
export type Channel = 'keyboard' | 'serial' | 'request' | 'sound' | 'block';

export type ToWorker =
  | { module: WebAssembly.Module; words: string[]; sizes: [name: string, size: number][] }
  | { channel: Channel; bytes: Bytes | null };

export interface FromWorker {
  topic: string;
  bytes: Bytes;
  name?: string; // of a file that it has written, or of which it wants a block
  position?: number; // of that block
}

export interface Message {
  severity: 'remark' | 'note' | 'warning' | 'error';
  text: string;
  file?: string | null;
  line?: number;
  column?: number;
  length?: number;
}

export interface Progress {
  activity: string;
  time: number;
  end: number | null;
}

export interface Description {
  name: string;
  title: string;
  options: { name: string; values: string[]; takesAny: boolean }[];
}

export interface Key {
  name: string;
  shifted: string;
  code: number;
  holds: number; // the bits that it adds to the next key's code
}

export interface Machine extends Description {
  model: string;
  tapes: string[];
  digits: number;
  keys: (Key | null)[][];
}

export interface Format {
  name: string;
  title: string;
  extension: string;
}

export interface Catalogue {
  machines: Machine[];
  boards: (Description & { bases: string[]; usualBase: string })[];
  formats: Format[];
  bauds: string;
  usualBaud: number;
  tapet1: string;
  tapet2: string;
  liveRate: number;
  version: string;
}

export interface Identity {
  kind: 'source' | 'basic' | 'image' | 'recording' | 'pages' | 'other';
  noun: string;
  extension?: string;
  format?: string;
  range?: string;
  needsAddress?: boolean;
  isForEditor?: boolean;
  seconds?: number | null;
}

export interface Span {
  start_time: number;
  end_time: number;
}

export interface TapeRecord extends Span {
  number: number;
  take: number;
  copies: number;
  isFinal: boolean;
  format: string;
  state: 'good' | 'repaired' | 'damaged' | 'leader';
  fault: string | null;
  label: string;
  range: string;
  size: number;
  text: boolean;
  language: string | null;
  flaws: { kind: string; time: number }[];
  flawLabels: string[];
}

export interface Stretch extends Span {
  kind: 'unread' | 'foreign' | 'ghost';
}

export interface Panel {
  segments: number[];
  digits: string;
  display: string | null;
  paper: string | null;
}

export interface Place {
  file: string | null;
  line: number;
}

export interface DebuggerState extends Place {
  waits: boolean;
  seconds: number;
  registers: string;
  breakpoints: (Place & { number: number })[];
}

// The topics that come as JSON.
export interface Letters {
  message: Message;
  progress: Progress;
  catalogue: Catalogue;
  identity: Identity;
  record: TapeRecord;
  stretches: { take: number; stretches: Stretch[] };
  panel: Panel;
  debugger: DebuggerState;
}

// Those that come as bytes, or as nothing but the news.
export const RAW_TOPICS = [
  'stdout',
  'stderr',
  'file',
  'text',
  'cassette',
  'screen',
  'sound',
  'serial',
  'cancel',
  'keyboard',
  'converter',
  'block',
] as const;

export interface Example {
  title: string;
  machine: string;
  boards: string[];
  linker: string;
  files: [name: string, base64: string][];
}
