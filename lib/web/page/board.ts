// The simulated board as the owner sees and hears it: keys, digits, display, paper and picture.
import { input, make, need, part, show } from './dom';
import { catalogue } from './engine';
import type { Bytes, Key, Panel } from './protocol';
import { changeSettings, machine, settings, watch } from './workspace';

const SOUND_LEAD_SECONDS = 0.1;
const SOUND_BACKLOG_SECONDS = 0.6;

export const boardEvents = {
  request: (request: string): unknown => request,
  type: (keys: string): unknown => keys,
};

// A pointer can press only one key, so SHIFT and CTRL stay down until the next.
const latched = new Map<HTMLElement, number>();

function press(key: Key, cap: HTMLElement): void {
  wakeSpeaker();
  if (key.holds) {
    if (!latched.delete(cap)) latched.set(cap, key.holds);
    return cap.setAttribute('aria-pressed', String(latched.has(cap)));
  }
  const held = key.name.length === 1 || key.shifted ? [...latched.values()] : [];
  boardEvents.request(`K${held.reduce((code, bits) => code | bits, key.code)}`);
  for (const each of latched.keys()) each.setAttribute('aria-pressed', 'false');
  latched.clear();
}

function keyCap(key: Key | null): HTMLElement {
  if (!key) return make('span', 'key gap');
  const cap = make(
    'button',
    key.name.length > 1 ? 'key named' : 'key',
    key.shifted && make('small', '', key.shifted),
    key.name,
  );
  const release = (): unknown => boardEvents.request('U');
  cap.setAttribute('aria-label', key.name);
  cap.onpointerdown = ({ button }) => (button === 0 ? press(key, cap) : undefined);
  cap.onpointerup = cap.onpointerleave = cap.onpointercancel = release;
  // A click that no pointer made comes from the keyboard.
  cap.onclick = ({ detail }) => {
    if (detail === 0) press(key, cap);
    release();
  };
  return cap;
}

export function showPanel({ segments, digits, display, paper }: Panel): void {
  [...part('digits').children].forEach((digit, place) => {
    [...digit.children].forEach((segment, bit) =>
      segment.classList.toggle('lit', ((segments[place] ?? 0) & (1 << bit)) !== 0),
    );
  });
  part('digits').setAttribute('aria-label', `Digits: ${digits}`);
  part('display').textContent = display?.slice(1, -2) ?? '';
  show(paper !== null, 'paper');
  if (part('paper').textContent === (paper ?? '')) return;
  part('paper').textContent = paper;
  part('paper').scrollTop = part('paper').scrollHeight;
}

export function clearBoard(): void {
  showPanel({ segments: [], digits: 'dark', display: null, paper: null });
  show(false, 'monitor');
}

function draw(): void {
  const { model, digits, keys } = machine();
  const digit = (): HTMLElement =>
    make('span', 'digit', ...Array.from({ length: 8 }, () => make('i', '')));
  part('model').textContent = model;
  part('board').classList.toggle('typewriter', digits === 0);
  part('digits').replaceChildren(...Array.from({ length: digits }, digit));
  show(digits > 0, 'digits');
  show(digits === 0, 'display');
  latched.clear();
  part('keys').replaceChildren(...keys.map((row) => make('div', '', ...row.map(keyCap))));
  clearBoard();
}

export function showScreen(png: Bytes): void {
  const screen = need('screen', HTMLImageElement);
  URL.revokeObjectURL(screen.src);
  screen.src = URL.createObjectURL(new Blob([png], { type: 'image/png' }));
  // Eighty columns of text cannot be read beside the board.
  screen.onload = () =>
    part('monitor').classList.toggle('wide', screen.naturalWidth > 2 * screen.naturalHeight);
  show(true, 'monitor');
}

let speaker: AudioContext | undefined;
let playedUntil = 0;

// A browser may let sound start only from a press, such as that of a key on the board.
export function wakeSpeaker(): void {
  void (speaker ??= new AudioContext()).resume();
}

export function playSound(bytes: Bytes): void {
  if (!speaker || settings.isMuted || playedUntil > speaker.currentTime + SOUND_BACKLOG_SECONDS)
    return;
  const samples = new Float32Array(bytes.buffer);
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: catalogue.liveRate });
  buffer.copyToChannel(samples, 0);
  const source = new AudioBufferSourceNode(speaker, { buffer });
  source.connect(speaker.destination);
  if (playedUntil < speaker.currentTime) playedUntil = speaker.currentTime + SOUND_LEAD_SECONDS;
  source.start(playedUntil);
  playedUntil += buffer.duration;
}

part('board').onkeydown = (event) => {
  const isOnKey = event.target !== part('board');
  const named: Record<string, string> = { Enter: '\r', Backspace: '\b', Escape: '\x1B' };
  const typed = named[event.key] ?? event.key;
  if (typed.length > 1 || event.ctrlKey || event.metaKey || (isOnKey && ' \r'.includes(typed)))
    return;
  event.preventDefault();
  boardEvents.type(typed);
};
input('sound').checked = !settings.isMuted;
input('sound').onchange = () => changeSettings({ isMuted: !input('sound').checked });
watch('system', draw);
draw();
