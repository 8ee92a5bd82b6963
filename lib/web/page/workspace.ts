// The owner's files, machine and ROMs. Each change is stored at once.
import { bytesIn, decodeText, freeName } from './dom';
import { catalogue, type Outcome, run } from './engine';
import type { Bytes, Files, Identity, Machine } from './protocol';
import { keep, stored } from './store';

// Its bytes stay as they came until it is edited.
export interface OwnFile {
  bytes: Bytes;
  address?: string;
  entry?: string;
  assembler?: string;
  linker?: string;
  simulator?: string;
}

export interface Rom {
  bytes: Bytes;
  address: string;
  isInRam: boolean;
}

// The machine and boards are written as for --machine and --board.
export interface Settings {
  machine: string;
  boards: string[];
  file?: string;
  usesKeypad?: boolean;
  isMuted?: boolean;
  baud?: string;
}

export const files = new Map(stored<OwnFile>('file/'));
const roms = new Map(stored<Rom>('rom/'));
export const settings: Settings = {
  machine: catalogue.machines[0]?.name ?? '',
  boards: [],
  ...stored<Settings>('settings')[0]?.[1],
};

const watchers = { system: [] as (() => void)[], files: [] as (() => void)[] };

export function watch(subject: keyof typeof watchers, watcher: () => void): void {
  watchers[subject].push(watcher);
}

export function changeSettings(change: Partial<Settings>): void {
  void keep('settings', Object.assign(settings, change));
  if (change.machine || change.boards) watchers.system.forEach((watcher) => watcher());
}

export function machine(): Machine {
  const found = catalogue.machines.find(({ name }) => name === settings.machine.split(',')[0]);
  return found ?? (catalogue.machines[0] as Machine);
}

export function systemWords(): string[] {
  return ['--machine', settings.machine, ...settings.boards.flatMap((board) => ['--board', board])];
}

// It counts the changes to files, so that what was made of them can be told to be old.
export let revision = 0;

// No file removes it. The result is that of `keep`.
export function putFile(name: string, file?: OwnFile): Promise<boolean> {
  const changesList = files.has(name) === !file;
  revision++;
  if (file) files.set(name, file);
  else files.delete(name);
  if (changesList) watchers.files.forEach((watcher) => watcher());
  return keep(`file/${name}`, file);
}

export function putRom(name: string, rom?: Rom): void {
  const key = `${machine().name}/${name}`;
  if (rom) roms.set(key, rom);
  else roms.delete(key);
  void keep(`rom/${key}`, rom);
  watchers.system.forEach((watcher) => watcher());
}

export function ownRoms(): [string, Rom][] {
  const prefix = `${machine().name}/`;
  return [...roms].flatMap(([key, rom]) =>
    key.startsWith(prefix) ? [[key.slice(prefix.length), rom]] : [],
  );
}

// The commands would take a name that starts with a dash for an option.
export const safeName = (name: string): string => name.replace(/^-/, '_');

// Returns the name that it gets, since no file that has other bytes is replaced.
export async function addFile(name: string, blob: Blob, more?: Partial<OwnFile>): Promise<string> {
  const bytes = await bytesIn(blob);
  const differs = (old: Bytes): boolean =>
    old.length !== bytes.length || old.some((byte, at) => byte !== bytes[at]);
  const free = freeName(safeName(name), (each) => differs(files.get(each)?.bytes ?? bytes));
  if (!files.has(free)) void putFile(free, { bytes, ...more });
  return free;
}

export function allFiles(): Files {
  return new Map([...files].map(([name, { bytes }]) => [name, new Blob([bytes])]));
}

export interface Identified extends Identity {
  text?: string;
  needsConverter: boolean;
  outcome: Outcome;
}

export async function identify(name: string, blob: Blob): Promise<Identified> {
  const found = { kind: 'other', noun: 'unreadable', needsConverter: false } as Identified;
  found.outcome = await run(['identify', name], new Map([[name, blob]]), {
    identity: (identity) => Object.assign(found, identity),
    text: (bytes) => (found.text = decodeText(bytes)),
    converter: () => (found.needsConverter = true),
  });
  return found;
}
