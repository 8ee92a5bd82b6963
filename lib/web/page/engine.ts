// The commands, each run in a worker of its own.
import { asset, scriptAddress } from './assets';
import { bytesIn, decodeText, encodeText, errorOf } from './dom';
import {
  type Bytes,
  type Channel,
  type Files,
  type FromWorker,
  type Letters,
  type Message,
  OUT,
  RAW_TOPICS,
  type ToWorker,
} from './protocol';

const BLOCK = 2 << 20;

const [module, workerAddress] = await Promise.all([
  asset('engine')
    .arrayBuffer()
    .then((bytes) => WebAssembly.compile(bytes)),
  scriptAddress('worker'),
]);

export type Listeners = { [Topic in keyof Letters]?: (letter: Letters[Topic]) => void } & {
  [Topic in (typeof RAW_TOPICS)[number]]?: (bytes: Bytes, name: string) => void;
};

export interface Outcome {
  isDone: boolean;
  wasStopped: boolean;
  messages: Message[];
  output: string; // what it printed, unless somebody listened to that
  files: Files;
}

export class Job {
  readonly outcome: Promise<Outcome>;
  private readonly worker = new Worker(workerAddress);
  private readonly sofar: Outcome = {
    isDone: false,
    wasStopped: false,
    messages: [],
    output: '',
    files: new Map(),
  };
  private readonly decoder = new TextDecoder();
  private ahead?: { key: string; block: Promise<Bytes | null> };
  private finish?: (outcome: Outcome) => void;

  constructor(
    words: string[],
    private readonly files: Files,
    private readonly listeners: Listeners = {},
  ) {
    const sizes = [...files].map(([name, { size }]): [string, number] => [name, size]);
    this.outcome = new Promise((resolve) => (this.finish = resolve));
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.take(data);
    this.worker.onerror = (event) => this.crash(event.message);
    this.worker.postMessage({ module, words, sizes } satisfies ToWorker);
  }

  // No content closes the channel.
  send(channel: Channel, content: Bytes | string | null): void {
    const bytes = typeof content === 'string' ? encodeText(content) : content;
    this.worker.postMessage(
      { channel, bytes } satisfies ToWorker,
      channel === 'block' && bytes ? [bytes.buffer] : [],
    );
  }

  stop(): void {
    this.sofar.wasStopped ||= this.finish !== undefined;
    this.end();
  }

  private end(): void {
    this.worker.terminate();
    this.finish?.(this.sofar);
    this.finish = undefined;
  }

  private crash(cause: string): void {
    this.note(errorOf(`the work broke off, perhaps short of memory: ${cause}`));
    this.end();
  }

  private note(message: Message): void {
    message.text = message.text.replaceAll(OUT, '');
    message.file = message.file?.replace(OUT, '');
    this.sofar.messages.push(message);
    this.listeners.message?.(message);
  }

  // The next block is read while the engine works on this one.
  private async sendBlock(name: string, position: number): Promise<void> {
    const read = (at: number): Promise<Bytes | null> =>
      bytesIn(this.files.get(name)?.slice(at, at + BLOCK) as Blob).catch(() => null);
    const block = this.ahead?.key === `${position}:${name}` ? this.ahead.block : read(position);
    this.ahead = { key: `${position + BLOCK}:${name}`, block: read(position + BLOCK) };
    const bytes = await block;
    this.send('block', bytes?.length ? bytes : null);
  }

  private take({ topic, bytes, name = '', position = 0 }: FromWorker): void {
    if (!this.finish) return;
    if (topic === 'block') void this.sendBlock(name, position);
    const listener = this.listeners[topic as keyof Listeners] as
      ((content: unknown, name: string) => void) | undefined;
    if (topic === 'file') this.sofar.files.set(name, new Blob([bytes]));
    if (topic === 'exit') {
      this.sofar.isDone = bytes[0] === 0;
      this.end();
    } else if (topic === 'crash') {
      this.crash(decodeText(bytes));
    } else if (topic === 'message') {
      this.note(JSON.parse(decodeText(bytes)) as Message);
    } else if (listener) {
      const isRaw = RAW_TOPICS.some((each) => each === topic);
      listener(isRaw ? bytes : JSON.parse(decodeText(bytes)), name);
    } else if (topic === 'stdout' || topic === 'stderr') {
      this.sofar.output += this.decoder.decode(bytes, { stream: true });
    }
  }
}

export function run(words: string[], files: Files, listeners?: Listeners): Promise<Outcome> {
  return new Job(words, files, listeners).outcome;
}

// The one letter that a command sends.
export const catalogue = await new Promise<Letters['catalogue']>((resolve, reject) => {
  void run(['catalogue'], new Map(), { catalogue: resolve }).then(({ messages }) =>
    reject(new Error(messages[0]?.text)),
  );
});

// Options as the owner types them, where quotes keep blanks in a word.
export function wordsOf(text: string): string[] {
  return (text.match(/("[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );
}

// An option and its value, or nothing if that is blank.
export function option(name: string, value: string | undefined): string[] {
  return value?.trim() ? [name, value.trim()] : [];
}
