// Runs one command of the engine, and is then thrown away. That frees its memory, and is also how
// long work is stopped.
import createEngine, { type FileSystem } from 'engine';
import { type Bytes, type FromWorker, OUT, type ToWorker } from './protocol';

const TRY_AGAIN = 6; // as an errno
const CLOSED = -1;

const inbox = new Map<string, (Bytes | null)[]>();
const printed = { stdout: [] as number[], stderr: [] as number[] };
let wake = (): void => {};

function tell(topic: string, bytes: Bytes, name?: string, position?: number): void {
  flush();
  postMessage({ topic, bytes, name, position } satisfies FromWorker, { transfer: [bytes.buffer] });
}

function flush(): void {
  for (const [topic, bytes] of Object.entries(printed))
    if (bytes.length) postMessage({ topic, bytes: Uint8Array.from(bytes.splice(0)) });
}

// A timer takes 4 ms at the least, so a mere look at the inbox goes by a message.
const shortcut = new MessageChannel();
shortcut.port1.onmessage = () => wake();

function nap(milliseconds: number): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  if (milliseconds <= 0) shortcut.port2.postMessage(0);
  else if (isFinite(milliseconds)) timer = setTimeout(() => wake(), Math.ceil(milliseconds));
  return new Promise<void>((resolve) => (wake = resolve)).then(() => clearTimeout(timer));
}

async function read(channel: string, into: Uint8Array, seconds: number): Promise<number> {
  flush();
  const end = seconds < 0 ? Infinity : performance.now() + seconds * 1000;
  for (let hasNapped = false; ; hasNapped = true) {
    const pieces = inbox.get(channel) ?? [];
    const [piece] = pieces;
    if (piece === null) return CLOSED;
    if (piece) {
      const size = Math.min(piece.length, into.length);
      into.set(piece.subarray(0, size));
      pieces.splice(0, 1, ...(size < piece.length ? [piece.subarray(size)] : []));
      return size;
    }
    if (hasNapped && performance.now() >= end) return 0;
    await nap(end - performance.now());
  }
}

// It gives the next block that comes to the file that asked for it.
let takeBlock = (bytes: Bytes): unknown => bytes;

// A tape may be larger than memory, so a file comes a block at a time. The page reads them, since
// WebKit lets no worker do so where the page is a file.
function mount(system: FileSystem, name: string, size: number): void {
  system.mkdirTree(`/work/${name}`.replace(/[^/]*$/, ''));
  const node = system.create(`/work/${name}`);
  let block = new Int8Array(0);
  let start = 0;
  node.usedBytes = size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_, heap, at, wanted, position) {
      if (position >= size) return 0;
      if (position < start || position >= start + block.length) {
        takeBlock = (bytes) => ([block, start] = [new Int8Array(bytes.buffer), position]);
        tell('block', new Uint8Array(), name, position);
        throw new system.ErrnoError(TRY_AGAIN);
      }
      const piece = block.subarray(position - start, position - start + wanted);
      heap.set(piece, at);
      return piece.length;
    },
  };
}

async function run({ module, words, sizes }: Extract<ToWorker, { words: unknown }>): Promise<void> {
  const engine = await createEngine({
    tell,
    read,
    stdout: (byte: number) => printed.stdout.push(byte),
    stderr: (byte: number) => printed.stderr.push(byte),
    onExit: (status: number) => tell('exit', Uint8Array.of(status)),
    instantiateWasm(imports: WebAssembly.Imports, use: (instance: WebAssembly.Instance) => void) {
      void WebAssembly.instantiate(module, imports).then(use);
      return {};
    },
  });
  const system = engine.FS;
  // With emscripten's umask, nobody could read a new file.
  system.ignorePermissions = true;
  for (const folder of [OUT, '/work']) system.mkdirTree(folder);
  system.chdir('/work');
  for (const [name, size] of sizes) mount(system, name, size);
  // The engine commits each output by renaming it, so nothing half written reaches the page.
  const rename = system.rename;
  system.rename = (from, to) => {
    rename(from, to);
    tell('file', system.readFile(to), to.replace(/.*\//, ''));
  };
  engine.callMain(words);
}

// An exit is thrown too, but by then the page has stopped listening.
onunhandledrejection = (event) => {
  event.preventDefault();
  tell('crash', new TextEncoder().encode(String(event.reason)));
};

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ('words' in data) return void run(data);
  if (!inbox.has(data.channel)) inbox.set(data.channel, []);
  const isBlock = data.channel === 'block' && data.bytes !== null;
  if (isBlock) takeBlock(data.bytes as Bytes);
  inbox.get(data.channel)?.push(isBlock ? Uint8Array.of(0) : data.bytes);
  wake();
};
