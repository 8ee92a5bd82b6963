// The view that loads a real board, by sound or by cable.
import { choosePort, converse, hasSerial } from './cable';
import {
  decodeText,
  download,
  enable,
  errorOf,
  fill,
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
  stemOf,
} from './dom';
import { catalogue, Job, option, type Outcome, wordsOf } from './engine';
import { offer } from './intake';
import { build, type Program } from './program';
import { type Bytes, type Files, OUT, type Progress } from './protocol';
import { stopSimulator } from './simulator';
import { makeTerminal } from './terminal';
import {
  changeSettings,
  files,
  machine,
  revision,
  settings,
  systemWords,
  watch,
} from './workspace';
import { currentProgram } from './write';

const TEST_SIGNAL = '/';
const player = need('player', HTMLAudioElement);

// ---- By sound ----

let tape: [name: string, sound: Blob] | undefined;
let encoding: Job | undefined;
let turn = 0;

// Keys are printed in square brackets. A line that must wrap keeps its indent.
function showSheet(text: string): void {
  part('sheet').replaceChildren(
    ...(text.match(/.*\n|.+/g) ?? []).map((line) => {
      const pieces = line.split(/\[([^\]]+)\]/);
      const row = make(
        'div',
        '',
        ...pieces.map((piece, at) => (at % 2 ? make('kbd', '', piece) : piece)),
      );
      row.style.setProperty('--hang', `${line.search(/\S|$/) + 2}ch`);
      return row;
    }),
  );
}

function soundWords(): string[] {
  const format = menu('tape-format').value;
  const timing = ['tapet1', 'tapet2'].flatMap((id) => option(`--${id}`, input(id).value));
  show(format === 'sym', 'timing');
  part('label-name').textContent = format === 'aim' ? 'File name' : 'ID';
  return ['--format', format, ...(format === 'sym' ? timing : [])];
}

// An editor's source may go on tape as its text, which then need not assemble.
function asWanted(program: Program): Program {
  const { kind, isForEditor = false, outcome } = program.identity;
  const isAim = menu('tape-format').value === 'aim';
  const mayBeText = kind === 'source' && (isAim || isForEditor);
  show(mayBeText, 'as-text-field');
  if (!mayBeText || !input('as-text').checked) return program;
  const operands = [...(isAim ? ['--text'] : []), program.name];
  return { ...program, operands, isFit: outcome.isDone, messages: [] };
}

function encodeWords(program?: Program): string[] {
  if (!program) return ['calibrate', '--machine', machine().name];
  const label = option(
    menu('tape-format').value === 'aim' ? '--name' : '--id',
    input('label').value,
  );
  return ['encode', ...systemWords(), ...label, ...program.operands];
}

// Any change makes the tape again, so that the one on offer is never an old one.
async function makeTape(): Promise<void> {
  const own = ++turn;
  const name = menu('load-file').value;
  encoding?.stop();
  tape = undefined;
  player.pause();
  URL.revokeObjectURL(player.src);
  player.removeAttribute('src');
  player.load();
  enable(false, 'play', 'save-tape');
  enable(hasSerial && name !== TEST_SIGNAL, 'send');
  showSheet('Making the tape…');
  showMessages('tape-messages', []);
  const common = [...soundWords(), ...wordsOf(input('tape-options').value)];
  const program = name === TEST_SIGNAL ? undefined : asWanted(await build(name));
  if (own !== turn) return;
  const sound = `${program ? stemOf(name) : 'test-signal'}.wav`;
  const words = ['ksa-tape', ...encodeWords(program), ...common, '-o', OUT + sound];
  encoding = program?.isFit === false ? undefined : new Job(words, new Map(program?.files));
  const outcome = await encoding?.outcome;
  if (own !== turn) return;
  showSheet(outcome?.output ?? '');
  showMessages('tape-messages', [...(program?.messages ?? []), ...(outcome?.messages ?? [])]);
  const blob = outcome?.isDone && outcome.files.get(sound);
  if (!blob) return;
  tape = [sound, blob];
  player.src = URL.createObjectURL(new Blob([blob], { type: 'audio/wav' }));
  enable(true, 'play', 'save-tape');
}

let drawn = { program: '', rest: '' };

// A look at another view must not stop a tape that is playing, so it is kept unless it is old.
function draw(): void {
  const now = { program: currentProgram(), rest: [revision, ...systemWords()].join() };
  if (part('load').hidden || JSON.stringify(now) === JSON.stringify(drawn)) return;
  fill(
    menu('load-file'),
    [...[...files.keys()].sort(), [TEST_SIGNAL, 'A test signal, to set the volume by']],
    now.program === drawn.program ? menu('load-file').value : now.program,
  );
  const formats = machine().tapes;
  if (menu('tape-format').options[0]?.value !== formats[0])
    fill(menu('tape-format'), formats, formats[0]);
  drawn = now;
  void makeTape();
}

// ---- By cable ----

let talk: Job | undefined;
const terminal = makeTerminal('line-terminal', (keys) => talk?.send('keyboard', keys));

function showProgress({ activity, time, end }: Progress): void {
  const bar = need('cable-progress', HTMLProgressElement);
  if (end) bar.value = time / end;
  else bar.removeAttribute('value');
  part('cable-activity').textContent = activity;
}

async function useCable(words: string[], inputs: Files): Promise<Outcome | undefined> {
  let isTerminal = false;
  const print = (bytes: Bytes): void =>
    isTerminal ? terminal.write(bytes) : part('cable-log').append(decodeText(bytes));
  part('cable-log').textContent = '';
  showMessages('cable-messages', []);
  showProgress({ activity: 'waking the monitor', time: 0, end: null });
  show(false, 'cable-controls', 'line-terminal');
  show(true, 'cable-busy');
  try {
    const all = [...words, ...wordsOf(input('cable-options').value)];
    const { job, closed } = await converse(all, inputs, menu('baud').value, {
      progress: showProgress,
      stdout: print,
      stderr: (bytes) => isTerminal || print(bytes),
      keyboard() {
        isTerminal = true;
        showProgress({ activity: 'connected as its terminal', time: 1, end: 1 });
        show(true, 'line-terminal');
      },
    });
    talk = job;
    const outcome = await job.outcome;
    const cut = outcome.wasStopped && !isTerminal ? [errorOf('stopped before it was done')] : [];
    showMessages('cable-messages', [...outcome.messages, ...cut]);
    await closed;
    return outcome;
  } finally {
    talk = undefined;
    show(true, 'cable-controls');
    show(false, 'cable-busy');
  }
}

async function send(): Promise<void> {
  if (!(await choosePort(false))) return;
  const program = await build(menu('load-file').value);
  if (!program.isFit) return showMessages('cable-messages', program.messages);
  await useCable(
    [
      'send',
      ...systemWords(),
      ...program.operands,
      ...(input('then-run').checked ? ['--run', 'start'] : []),
      ...(input('then-terminal').checked ? ['--terminal'] : []),
    ],
    program.files,
  );
}

async function receive(): Promise<void> {
  if (!(await choosePort(false))) return;
  const ranges = input('range')
    .value.split(/[ ,]+/)
    .flatMap((range) => option('--range', range));
  const name = 'received.ptp';
  const outcome = await useCable(
    ['receive', '--machine', machine().name, ...ranges, '-o', OUT + name],
    new Map(),
  );
  const image = outcome?.isDone && outcome.files.get(name);
  if (image) await offer([new File([image], name)]);
}

export function loadBoard(): void {
  drawn.program = '';
  showView('load');
}

input('tapet1').placeholder = catalogue.tapet1;
input('tapet2').placeholder = catalogue.tapet2;
for (const id of [
  'load-file',
  'tape-format',
  'label',
  'tapet1',
  'tapet2',
  'as-text',
  'tape-options',
])
  part(id).onchange = makeTape;
onClick('play', () => {
  player.currentTime = 0;
  return player.play();
});
// The simulator's speaker would be heard with the tape.
player.onplay = stopSimulator;
onClick('save-tape', () => tape && download(...tape));
part('load').addEventListener('shown', draw);
watch('system', draw);
watch('files', draw);

fill(menu('baud'), catalogue.bauds.split('|'), settings.baud ?? String(catalogue.usualBaud));
menu('baud').onchange = () => changeSettings({ baud: menu('baud').value });
show(hasSerial, 'cable-controls');
show(!hasSerial, 'no-serial');
stakes.push(() => talk !== undefined);
onClick('choose-port', () => choosePort(true));
onClick('send', send);
onClick('receive', receive);
onClick('cable-stop', () => talk?.stop());
