// A run of ksa-run, and the controls of its debugger.
import { boardEvents, clearBoard, playSound, showPanel, showScreen, wakeSpeaker } from './board';
import { decodeText, enable, input, menu, need, onClick, part, show } from './dom';
import { Job, type Outcome } from './engine';
import { romWords } from './machine';
import type { DebuggerState, Files, Message } from './protocol';
import { makeTerminal } from './terminal';
import { settings, systemWords, watch } from './workspace';

const LONGEST_LOG = 20000;
const COMMANDS = ['continue', 'step', 'next', 'out', 'back', 'reverse'];

let job: Job | undefined;
const terminal = makeTerminal('terminal', (keys) => job?.send('keyboard', keys));

export const request = (text: string): void => job?.send('request', text);
export const stopSimulator = (): void => job?.stop();

function log(text: string): void {
  part('log').textContent = (part('log').textContent + text).slice(-LONGEST_LOG);
  part('log').scrollTop = part('log').scrollHeight;
}

function showState(state?: DebuggerState): void {
  const word = !state ? 'Off' : state.waits ? 'Paused' : 'Running';
  if (part('state').textContent !== word) part('state').textContent = word;
  part('state').className = `lamp ${word.toLowerCase()}`;
  part('elapsed').textContent = state ? `${state.seconds.toFixed(state.waits ? 6 : 1)} s` : '';
  part('registers').textContent = state?.waits ? state.registers : '';
  enable(state !== undefined, 'stop', 'command');
  enable(state?.waits === false, 'pause');
  enable(state?.waits === true, ...COMMANDS);
  if (state?.waits ?? true) show(state !== undefined, 'debugger');
}

export interface Audience {
  message: (message: Message) => void;
  debugger: (state?: DebuggerState) => void; // with none once the run has ended
}

export async function simulate(
  words: string[],
  files: Files,
  isBasic: boolean,
  audience: Audience,
): Promise<Outcome> {
  stopSimulator();
  wakeSpeaker();
  clearBoard();
  terminal.reset();
  part('teletype').classList.remove('used');
  part('log').textContent = '';
  const roms = romWords(isBasic);
  const setup = ['--speed', menu('speed').value, ...(settings.usesKeypad ? ['--keypad'] : [])];
  const all = ['ksa-run', ...systemWords(), ...setup, ...roms.words, ...words];
  let isPaused = false;
  const own = new Job(all, new Map([...files, ...roms.files]), {
    panel: showPanel,
    screen: showScreen,
    sound: playSound,
    stderr(bytes) {
      part('teletype').classList.add('used');
      terminal.write(bytes);
    },
    stdout: (bytes) => log(decodeText(bytes)),
    message(message) {
      if (isPaused) log(`${message.severity}: ${message.text}\n`);
      else audience.message(message);
    },
    debugger(state) {
      isPaused = state.waits;
      showState(state);
      audience.debugger(state);
    },
  });
  job = own;
  const outcome = await own.outcome;
  if (job === own) {
    job = undefined;
    showState();
    audience.debugger();
  }
  return outcome;
}

boardEvents.request = request;
boardEvents.type = (keys) => job?.send('keyboard', keys);
for (const command of COMMANDS) onClick(command, () => request(`>${command}`));
onClick('pause', () => request('P'));
onClick('stop', stopSimulator);
need('prompt', HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  log(`(ksa) ${input('command').value}\n`);
  request(`>${input('command').value}`);
  input('command').value = '';
};
watch('system', stopSimulator);
showState();
