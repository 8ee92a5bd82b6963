// The view that rescues a tape. All its takes are decoded together, so that they mend each other.
import {
  button,
  clock,
  complain,
  download,
  enable,
  errorOf,
  fill,
  freeName,
  input,
  make,
  menu,
  need,
  onClick,
  part,
  show,
  showMessages,
  showView,
  stakes,
} from './dom';
import { Job, type Listeners, type Outcome, wordsOf } from './engine';
import { type Message, OUT, type Span } from './protocol';
import { adviceList, drawSide, type Found, recordCard, type Side } from './records';
import { capture, type Capture } from './sound';

// Seconds of the tape on each side of some damage, in which its noise can be heard.
const MARGIN = 1;
const CLIPPING = 0.98;
const FAINT = 0.02;

export interface Recording {
  name: string;
  blob: Blob;
  seconds: number;
}

interface Take extends Recording, Side {
  isUnsaved?: boolean; // it came from the line input, and is nowhere else
  advice: string[];
  report?: string;
  picture: HTMLElement;
}

let takes: Take[] = [];
let found: Found[] = [];
let job: Job | undefined;
let live: { take: Take; input: Capture; listener: Job } | undefined;

const wouldLose = (): boolean => live !== undefined || takes.some((take) => take.isUnsaved);
export const hasTakes = (): boolean => takes.length > 0;

function newTake(recording: Recording): Take {
  const name = freeName(recording.name, (each) => takes.some((take) => take.name === each));
  const picture = make('div', '');
  return { ...recording, name, readUntil: 0, records: [], stretches: [], advice: [], picture };
}

function drawPicture(take: Take): void {
  take.picture.replaceChildren(drawSide(take));
}

function takeCard(take: Take): HTMLElement {
  const save = (): void => {
    download(take.name, take.blob);
    take.isUnsaved = false;
  };
  drawPicture(take);
  return make(
    'li',
    'take',
    make(
      'div',
      'row',
      make('h3', 'grow', take.name),
      ...(take === live?.take
        ? []
        : [
            take.isUnsaved !== undefined && button('Save the recording', save),
            button('Measure it', () => measure(take), 'when-idle'),
            button('Remove', () => remove(take)),
          ]),
    ),
    take.picture,
    adviceList(take.advice),
    take.report && make('pre', 'well', take.report),
  );
}

function drawTakes(): void {
  part('takes').replaceChildren(...[...takes, ...(live ? [live.take] : [])].map(takeCard));
  part('add-take').textContent = hasTakes() ? 'Add another recording…' : 'Open a recording…';
  part('record').textContent = `Record ${hasTakes() ? 'it again' : 'from the line input'}`;
  show(!hasTakes() && !live, 'no-takes');
  show(hasTakes() && !live, 'new-tape');
}

// A card is made once, so that a record's arrival does not take the keyboard from another.
const cards = new WeakMap<Found, HTMLElement>();

function drawRecords(changed?: Found): void {
  if (changed) cards.get(changed)?.remove();
  if (changed) cards.set(changed, recordCard(changed));
  const wanted = found
    .filter((each) => each.files.size || each.state === 'damaged')
    .sort((one, other) => one.start_time - other.start_time)
    .map((each) => cards.get(each) as HTMLElement);
  const list = part('records');
  for (const card of [...list.children]) if (!wanted.includes(card as HTMLElement)) card.remove();
  wanted.forEach((card, at) => {
    if (list.children[at] !== card) list.insertBefore(card, list.children[at] ?? null);
  });
}

// One piece of work goes on at a time. It gives nothing if another has taken its place.
async function work(
  words: string[],
  doing: string,
  listeners: Listeners = {},
): Promise<Outcome | undefined> {
  job?.stop();
  const bar = need('tape-progress', HTMLProgressElement);
  const own = new Job(words, new Map(takes.map(({ name, blob }) => [name, blob])), {
    ...listeners,
    progress(progress) {
      part('tape-activity').textContent = `${doing}, at ${clock(progress.time)}`;
      if (progress.end) bar.value = progress.time / progress.end;
      listeners.progress?.(progress);
    },
  });
  job = own;
  bar.removeAttribute('value');
  part('tape-activity').textContent = doing;
  show(true, 'tape-busy');
  const outcome = await own.outcome;
  if (job !== own) return undefined;
  show(false, 'tape-busy');
  return outcome;
}

async function measure(take: Take): Promise<void> {
  const outcome = await work(['ksa-tape', 'analyze', take.name], `Measuring ${take.name}`);
  if (!outcome || outcome.wasStopped) return;
  if (!outcome.output) complain(outcome.messages);
  take.report = outcome.output;
  drawTakes();
}

async function adviceOn(take: Take, span?: Span): Promise<string[] | undefined> {
  const excerpt = span
    ? [
        '--start',
        Math.max(span.start_time - MARGIN, 0).toFixed(1),
        '--end',
        (span.end_time + MARGIN).toFixed(1),
      ]
    : [];
  const outcome = await work(
    ['ksa-tape', 'analyze', '--json', ...excerpt, take.name],
    'Looking into the damage',
  );
  if (!outcome || outcome.wasStopped) return undefined;
  return outcome.output ? (JSON.parse(outcome.output) as { advice: string[] }).advice : [];
}

async function advise(): Promise<void> {
  for (const record of found.filter(({ state }) => state === 'damaged')) {
    if (!(record.advice = await adviceOn(takes[record.take] as Take, record))) return;
    drawRecords(record);
  }
  for (const take of takes) {
    const spans = take.stretches.filter(({ kind }) => kind === 'unread');
    for (const span of take.records.some(({ number }) => number) ? spans : [undefined]) {
      const advice = await adviceOn(take, span);
      if (!advice) return;
      take.advice = [...new Set([...take.advice, ...advice])];
      drawTakes();
    }
  }
}

function verdict({ isDone, wasStopped }: Outcome): Message[] {
  if (wasStopped) return [errorOf('stopped, so the rest of the tape has not been read')];
  return isDone ? [{ severity: 'remark', text: 'Every record was read whole.' }] : [];
}

async function decode(): Promise<void> {
  job?.stop();
  job = undefined;
  show(false, 'tape-busy');
  takes = takes.map((take) => ({ ...take, readUntil: 0, records: [], stretches: [], advice: [] }));
  found = [];
  drawTakes();
  drawRecords();
  showMessages('rescue-messages', []);
  if (!hasTakes()) return;
  let [reading] = takes;
  const words = [
    'decode',
    ...wordsOf(input('decode-options').value),
    '--output-format',
    'ptp',
    '-d',
    OUT,
    '--best-guess',
    OUT,
  ];
  let last: Found | undefined;
  const outcome = await work([...words, ...takes.map(({ name }) => name)], 'Reading', {
    progress({ time }) {
      if (reading) drawPicture(Object.assign(reading, { readUntil: time }));
    },
    record(record) {
      if (!record.isFinal) reading?.records.push(record);
      if (reading) drawPicture(reading);
      found.push((last = { ...record, files: new Map() }));
      drawRecords(last);
    },
    cassette: (bytes) => last && (last.cassette = new Blob([bytes])),
    file(bytes, name) {
      last?.files.set(name, new Blob([bytes]));
      drawRecords(last);
    },
    stretches({ take, stretches }) {
      if (reading) drawPicture(Object.assign(reading, { stretches, readUntil: reading.seconds }));
      reading = takes[take + 1];
    },
  });
  if (!outcome) return;
  // What was damaged as it was heard has by now been mended, or has come again as final.
  if (!outcome.wasStopped) found = found.filter((each) => each.isFinal || each.state !== 'damaged');
  drawRecords();
  showMessages('rescue-messages', [...outcome.messages, ...verdict(outcome)]);
  if (!outcome.isDone && !outcome.wasStopped) await advise();
}

const mayLose = (some: Take[]): boolean =>
  !some.some((take) => take.isUnsaved) ||
  confirm('This recording has not been saved, and is nowhere else. Throw it away?');

async function remove(...unwanted: Take[]): Promise<void> {
  if (!mayLose(unwanted)) return;
  takes = takes.filter((take) => !unwanted.includes(take));
  await decode();
}

export async function rescueTape(recordings: Recording[], isSameTape: boolean): Promise<void> {
  showView('rescue');
  if (!isSameTape && !mayLose(takes)) return;
  if (!isSameTape) takes = [];
  for (const recording of recordings) takes.push(newTake(recording));
  await decode();
}

// ---- The line input ----

function showLevel(peak: number): void {
  need('level', HTMLMeterElement).value = Math.max(20 * Math.log10(peak), -60);
  part('level-word').textContent =
    peak > CLIPPING ? 'too loud: turn it down' : peak < FAINT ? 'faint or silent' : 'good level';
}

async function startRecording(): Promise<void> {
  enable(false, 'record');
  const line = await capture(menu('line').value).finally(() => enable(true, 'record'));
  const take = newTake({ name: 'recording.wav', blob: new Blob(), seconds: 0 });
  const listener = new Job(['listen', String(line.rate), String(line.channels)], new Map(), {
    record: (record) => take.records.push(record),
  });
  let held = 0;
  live = { take, input: line, listener };
  line.onEnd = () => {
    complain([errorOf('the input went away; what was recorded until then is kept')]);
    void stopRecording();
  };
  line.onFrames = (frames) => {
    held = frames.reduce((most, each) => Math.max(most, Math.abs(each)), held * 0.8);
    showLevel(held);
    listener.send('sound', new Uint8Array(frames.buffer));
    take.readUntil += frames.length / line.channels / line.rate;
    take.seconds = 60 * Math.ceil(take.readUntil / 60);
    part('recorded').textContent = clock(take.readUntil);
    drawPicture(take);
  };
  show(true, 'recording');
  show(false, 'record');
  part('stop-recording').focus();
  drawTakes();
  await listInputs();
}

async function stopRecording(): Promise<void> {
  if (!live) return;
  const { take, input: line, listener } = live;
  live = undefined;
  listener.stop();
  show(false, 'recording');
  show(true, 'record');
  takes.push({
    ...newTake({ name: take.name, blob: line.finish(), seconds: take.readUntil }),
    isUnsaved: true,
  });
  await decode();
}

// A browser names its inputs only once it has been allowed to use one.
async function listInputs(): Promise<void> {
  const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
  const named = devices.filter(({ kind, label }) => kind === 'audioinput' && label);
  fill(
    menu('line'),
    named.map(({ deviceId, label }) => [deviceId, label]),
  );
  show(named.length > 1, 'line-field');
}

stakes.push(wouldLose);
onClick('record', startRecording);
onClick('stop-recording', stopRecording);
onClick('tape-stop', () => job?.stop());
onClick('new-tape', () => remove(...takes));
input('decode-options').onchange = decode;
part('rescue').addEventListener('shown', () => void listInputs());
drawTakes();
