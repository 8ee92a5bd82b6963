// A board's terminal. The engine has already taken out any sequence that does more than draw.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { part } from './dom';

export function makeTerminal(id: string, type: (keys: string) => void): Terminal {
  const terminal = new Terminal({
    rows: 12,
    fontSize: 13,
    fontFamily: getComputedStyle(document.body).getPropertyValue('--mono'),
    theme: { background: '#0b0f0c', foreground: '#a9e6b0', cursor: '#a9e6b0' },
  });
  const fitter = new FitAddon();
  terminal.loadAddon(fitter);
  terminal.onData(type);
  // Tab moves on, so that the keyboard is not trapped here.
  terminal.attachCustomKeyEventHandler(({ key }) => key !== 'Tab');
  // It can measure its letters only once it is in sight.
  new ResizeObserver(() => {
    if (!part(id).clientWidth) return;
    if (!terminal.element) terminal.open(part(id));
    fitter.fit();
  }).observe(part(id));
  return terminal;
}
