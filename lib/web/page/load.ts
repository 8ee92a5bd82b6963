// The view that loads a real board, by sound or by cable.
import { choosePort, converse, hasSerial } from './cable';
import {
  decodeText, download, enable, errorOf, fill, input, make, menu, need, onClick, part, show,
  showMessages, showView, stemOf,
} from './dom';
import { catalogue, Job, option, type Outcome, wordsOf } from './engine';
import { offer } from './intake';
import { build, type Program } from './program';
import { type Files, OUT, type Progress } from './protocol';
import { makeTerminal } from './terminal';
import { changeSettings, files, machine, settings, systemWords, watch } from './workspace';
import { currentProgram } from './write';

const TEST_SIGNAL = '/';
const player = need('player', HTMLAudioElement);

// ---- By sound ----

let tape: [name: string, sound: Blob] | undefined;
let encoding: Job | undefined;
let turn = 0;

// Keys are printed in square brackets.
function showSheet(text: string): void {
  const pieces = text.split(/\[([^\]\n]+)\]/);
  part('sheet').replaceChildren(
    ...pieces.map((piece, at) => (at % 2 ? make('kbd', '', piece) : piece)));
}

function soundWords(): string[] {
  const format = menu('tape-format').value;
  const timing = ['tapet1', 'tapet2'].flatMap((id) => option(`--${id}`, input(id).value));
  show(format === 'sym', 'timing');
  part('label-name').textContent = format === 'aim' ? 'File name' : 'ID';
  return ['--format', format, ...(format === 'sym' ? timing : [])];
}

function encodeWords(program: Program): string[] {
  const { kind, isForEditor } = program.identity;
  const isAim = menu('tape-format').value === 'aim';
  const mayBeText = kind === 'source' && (isAim || isForEditor === true);
  const isText = mayBeText && input('as-text').checked;
  show(mayBeText, 'as-text-field');
  if (!isText && !program.isFit) return [];
  return [
    'encode', ...systemWords(), ...option(isAim ? '--name' : '--id', input('label').value),
    ...(isText ? [...(isAim ? ['--text'] : []), program.name] : program.operands),
  ];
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
  const program = name === TEST_SIGNAL ? undefined : await build(name);
  if (own !== turn) return;
  const words = program ? encodeWords(program) : ['calibrate', '--machine', machine().name];
  const sound = `${program ? stemOf(name) : 'test-signal'}.wav`;
  const before = program?.operands.every((each) => words.includes(each)) || !words.length
    ? (program?.messages ?? []) : [];
  encoding = words.length
    ? new Job(['ksa-tape', ...words, ...common, '-o', OUT + sound], program?.files ?? new Map())
    : undefined;
  const outcome = await encoding?.outcome;
  if (own !== turn) return;
  showSheet(outcome?.output ?? '');
  showMessages('tape-messages', [...before, ...(outcome?.messages ?? [])]);
  const blob = outcome?.isDone && outcome.files.get(sound);
  if (!blob) return;
  tape = [sound, blob];
  player.src = URL.createObjectURL(new Blob([blob], { type: 'audio/wav' }));
  enable(true, 'play', 'save-tape');
}

function draw(): void {
  if (part('load').hidden) return;
  const choices: [string, string][] = [...files.keys()].sort().map((name) => [name, name]);
  fill(menu('load-file'), [...choices, [TEST_SIGNAL, 'A test signal, to set the volume by']],
    currentProgram());
  const formats = machine().tapes;
  if (menu('tape-format').options[0]?.value !== formats[0])
    fill(menu('tape-format'), formats, formats[0]);
  // A look at another view must not stop a tape that is playing.
  if (player.paused || part('load').dataset.system !== systemWords().join()) void makeTape();
  part('load').dataset.system = systemWords().join();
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
  const print = (bytes: Uint8Array<ArrayBuffer>): void =>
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
  await useCable([
    'send', ...systemWords(), ...program.operands,
    ...(input('then-run').checked ? ['--run', 'start'] : []),
    ...(input('then-terminal').checked ? ['--terminal'] : []),
  ], program.files);
}

async function receive(): Promise<void> {
  if (!(await choosePort(false))) return;
  const ranges = input('range').value.split(/[ ,]+/).flatMap((range) => option('--range', range));
  const name = 'received.ptp';
  const outcome = await useCable(
    ['receive', '--machine', machine().name, ...ranges, '-o', OUT + name], new Map());
  const image = outcome?.isDone && outcome.files.get(name);
  if (image) await offer([new File([image], name)]);
}

export function loadBoard(): void {
  player.pause();
  showView('load');
}

input('tapet1').placeholder = catalogue.tapet1;
input('tapet2').placeholder = catalogue.tapet2;
for (const id of ['load-file', 'tape-format', 'label', 'tapet1', 'tapet2', 'as-text', 'tape-options'])
  part(id).onchange = makeTape;
onClick('play', () => {
  player.currentTime = 0;
  return player.play();
});
onClick('save-tape', () => tape && download(...tape));
part('load').addEventListener('shown', draw);
watch('system', draw);

fill(menu('baud'), catalogue.bauds.split('|'), settings.baud ?? String(catalogue.usualBaud));
menu('baud').onchange = () => changeSettings({ baud: menu('baud').value });
show(hasSerial, 'cable-controls');
show(!hasSerial, 'no-serial');
onClick('choose-port', () => choosePort(true));
onClick('send', send);
onClick('receive', receive);
onClick('cable-stop', () => talk?.stop());
