// Small helpers for elements, text and files. Strings only ever become text nodes.
import type { Bytes, Message } from './protocol';

export function need<Type extends Element>(id: string, type: new () => Type): Type {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

export const part = (id: string): HTMLElement => need(id, HTMLElement);
export const input = (id: string): HTMLInputElement => need(id, HTMLInputElement);
export const menu = (id: string): HTMLSelectElement => need(id, HTMLSelectElement);

type Child = Node | string | false | null | undefined;

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

// What an action throws is shown by failure.ts.
export type Action = () => unknown;

export function button(label: string, action: Action, className = ''): HTMLButtonElement {
  return Object.assign(make('button', className, label), { type: 'button', onclick: action });
}

export function onClick(id: string, action: Action): void {
  part(id).onclick = action;
}

export function enable(isEnabled: boolean, ...ids: string[]): void {
  for (const id of ids) part(id).toggleAttribute('disabled', !isEnabled);
}

export function show(isShown: boolean, ...ids: string[]): void {
  for (const id of ids) part(id).hidden = !isShown;
}

export type Choice = string | [value: string, label: string];

export function fill(select: HTMLSelectElement, choices: Choice[], chosen = select.value): void {
  const pairs = choices.map((choice) => (typeof choice === 'string' ? [choice, choice] : choice));
  select.replaceChildren(
    ...pairs.map(([value, label]) => new Option(label, value, false, value === chosen)),
  );
}

// Each button of the list shows the part that it controls, and arrow keys move between them.
export function tabs(id: string): (name: string) => void {
  const buttons = [...part(id).querySelectorAll('button')];
  const controlled = (tab: Element): string => tab.getAttribute('aria-controls') ?? '';
  const choose = (name: string): void => {
    for (const tab of buttons) {
      const isChosen = controlled(tab) === name;
      tab.setAttribute('aria-selected', String(isChosen));
      tab.tabIndex = isChosen ? 0 : -1;
      show(isChosen, controlled(tab));
    }
    part(name).dispatchEvent(new Event('shown'));
  };
  buttons.forEach((tab, at) => {
    tab.setAttribute('role', 'tab');
    part(controlled(tab)).setAttribute('role', 'tabpanel');
    tab.onclick = () => choose(controlled(tab));
    tab.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step ? buttons.at((at + step) % buttons.length) : undefined;
      next?.focus();
      next?.click();
    };
  });
  if (buttons[0]) choose(controlled(buttons[0]));
  return choose;
}

export const showView = tabs('views');

export const errorOf = (text: string): Message => ({ severity: 'error', text });

// The engine speaks of options, and the page has a place for each.
const PLACES: [RegExp, string][] = [
  [/--entry/, 'Starts at'],
  [/--address/, 'Loads at'],
  [/--(board|machine|rom)\b|@ADDRESS/, 'Machine, at the top'],
  [/ --[a-z]| -[A-Z]\b/, 'Options'],
];

export function messageItem(message: Message, visit?: (message: Message) => void): HTMLElement {
  const { severity, file, line, text } = message;
  const place = file && (line ? `${file}:${line}` : file);
  const control = PLACES.find(([pattern]) => pattern.test(text))?.[1];
  return make(
    'li',
    severity,
    severity !== 'remark' && make('b', '', severity),
    place && (visit && line ? button(place, () => visit(message), 'link') : make('i', '', place)),
    text,
    control && make('i', '', ` (On this page: ${control}.)`),
  );
}

// Several commands may say the same of one file.
export function showMessages(id: string, messages: Message[], visit?: (to: Message) => void): void {
  const distinct = new Map(
    messages.map((each) => [`${each.file}:${each.line}:${each.text}`, each]),
  );
  part(id).replaceChildren(...[...distinct.values()].map((each) => messageItem(each, visit)));
}

// News for the whole page, with what can be done about it. Any choice puts it away.
export function announce(content: Child[], choices: [string, Action][] = [], kind = ''): void {
  const choose =
    (action?: Action): Action =>
    () => (card.remove(), action?.());
  const card = make(
    'div',
    `card ${kind}`,
    make('div', 'grow', ...content),
    make(
      'div',
      'row',
      ...choices.map(([label, action], at) => button(label, choose(action), at ? '' : 'main')),
      button('Close', choose()),
    ),
  );
  part('news').append(card);
  card.scrollIntoView({ block: 'nearest' });
}

export function complain(messages: Message[]): void {
  const kind = messages.some(({ severity }) => severity === 'error') ? 'bad' : '';
  announce([make('ul', 'messages', ...messages.map((each) => messageItem(each)))], [], kind);
}

// Each tells whether leaving the page would lose something.
export const stakes: (() => boolean)[] = [];

export function download(name: string, content: Blob): void {
  const link = make('a', '');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export function pickFiles(): Promise<File[]> {
  const chooser = Object.assign(make('input', ''), { type: 'file', multiple: true });
  chooser.click();
  return new Promise((resolve) => (chooser.onchange = () => resolve([...(chooser.files ?? [])])));
}

export const encodeText = (text: string): Bytes => new TextEncoder().encode(text);
export const decodeText = (bytes: Bytes): string => new TextDecoder().decode(bytes);
export const bytesIn = async (blob: Blob): Promise<Bytes> =>
  new Uint8Array(await blob.arrayBuffer());

export const stemOf = (name: string): string => name.replace(/.*\/|\.[^./]*$/g, '');

// "game.asm" becomes "game-2.asm" if it has to.
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let count = 2; isTaken(free); count++) free = name.replace(/(\.[^./]*)?$/, `-${count}$1`);
  return free;
}

export function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}
