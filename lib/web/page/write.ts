// The view for writing and running: the owner's files, the editor, and what building gives.
import {
  complain,
  download,
  enable,
  encodeText,
  errorOf,
  fill,
  freeName,
  input,
  menu,
  onClick,
  part,
  show,
  showMessages,
  showView,
  stemOf,
  tabs,
} from './dom';
import * as editor from './editor';
import { option, run, wordsOf } from './engine';
import { build, formatChoices, type Program, saveImage, takesAddress } from './program';
import { type DebuggerState, type Message, OUT } from './protocol';
import { request, simulate, stopSimulator } from './simulator';
import {
  addFile,
  changeSettings,
  files,
  identify,
  ownRoms,
  putFile,
  settings,
  systemWords,
  watch,
} from './workspace';

const BUILD_DELAY_MS = 400;
const FIELDS = ['address', 'entry', 'assembler', 'linker', 'simulator'] as const;

const showReport = tabs('reports');

// The editor may show a file that the program includes, and the program then stays the same.
let shown = '';
let programName = '';
let latest: Program | undefined;
let building: Promise<Program> | undefined;
let opening: Promise<unknown> | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let messages: Message[] = [];

// While the text is as it was when the run began, the margin shows the debugger's own breakpoints.
let running: DebuggerState | undefined;
let isEditedSinceRun = false;

export const currentProgram = (): string => programName;

function report(all: Message[]): void {
  messages = all;
  const visit = (message: Message): void =>
    void openFile(message.file ?? '', true).then(() => editor.goTo(message));
  showMessages('messages', all, visit);
  editor.markMessages(all);
}

async function rebuild(): Promise<Program> {
  clearTimeout(timer);
  const own = (building = build(programName));
  const program = await own;
  if (building !== own) return program;
  // A build that fails early has not met all the files yet.
  if (!program.isFit && latest?.name === program.name)
    latest.parts.forEach((name) => program.parts.add(name));
  latest = program;
  const text = program.linker.length
    ? `${program.name} is ready to run.`
    : "BASIC is checked as it is run or loaded. To run it here, add your machine's BASIC as a ROM.";
  report([...program.messages, ...(program.isFit ? [{ severity: 'remark' as const, text }] : [])]);
  part('listing').textContent = program.listing ?? '';
  part('map').textContent = program.map ?? '';
  enable(program.isFit && program.linker.length > 0, 'save-image');
  return program;
}

function drawFiles(): void {
  fill(menu('files'), [...files.keys()].sort(), shown);
  show(files.size + ownRoms().length > 0, 'desk');
  show(files.size + ownRoms().length === 0, 'welcome');
  show(ownRoms().length > 0, 'boot');
  enable(files.size > 0, 'run', 'debug', 'save-file', 'rename', 'delete');
  if (!files.size) editor.showText('', undefined, 'You have no file yet.');
  part('run').textContent = shown === programName ? 'Run' : `Run ${programName}`;
}

async function openFile(name: string, isPart = false): Promise<void> {
  const file = files.get(name);
  if (!file) return;
  const own = (opening = identify(name, new Blob([file.bytes])));
  const identity = await own;
  // Meanwhile the owner may have chosen another file, or typed in this one.
  if (own !== opening) return;
  if (files.get(name)?.bytes !== file.bytes) return openFile(name, isPart);
  shown = name;
  if (!isPart || !files.has(programName)) {
    programName = name;
    changeSettings({ file: name });
    for (const field of FIELDS) input(field).value = file[field] ?? '';
    show(takesAddress(identity), 'address-field');
    show(identity.kind === 'image', 'disassemble');
    show(identity.kind !== 'basic', 'addresses');
    void rebuild();
  }
  editor.showText(name, identity.text, `This is ${identity.noun}, which has no text to edit.`);
  editor.markMessages(messages);
  showPlaces();
  drawFiles();
}

function showPlaces(): void {
  const state = isEditedSinceRun ? undefined : running;
  editor.showHere(state?.waits && state.file === shown ? state.line : 0);
  if (state && latest?.parts.has(shown))
    editor.showBreakpoints(
      state.breakpoints.flatMap(({ file, line }) => (file === shown ? [line] : [])),
    );
}

function follow(state?: DebuggerState): void {
  const gist = (each?: DebuggerState): string =>
    JSON.stringify([each?.breakpoints, each?.waits && [each.file, each.line]]);
  const hasChanged = gist(state) !== gist(running);
  running = state;
  if (!hasChanged) return;
  if (state?.waits && state.file && state.file !== shown) void openFile(state.file, true);
  showPlaces();
}

function toggleBreakpoint(line: number): void {
  const lines = editor.breakpointsIn(shown);
  if (!running || isEditedSinceRun)
    return editor.showBreakpoints(
      lines.includes(line) ? lines.filter((each) => each !== line) : [...lines, line],
    );
  const there = running.breakpoints.filter((each) => each.file === shown && each.line === line);
  for (const { number } of there) request(`>delete ${number}`);
  if (!there.length) request(`B${placeOf(shown, line)}`);
}

const placeOf = (name: string, line: number): string => `${name.replace(/.*\//, '')}:${line}`;

async function start(words: string[], program?: Program): Promise<void> {
  isEditedSinceRun = false;
  showReport('messages-report');
  report(program?.messages ?? []);
  const isBasic = program?.identity.kind === 'basic';
  await simulate(words, program?.files ?? new Map<string, Blob>(), isBasic, {
    message: (message) => report([...messages, message]),
    debugger: follow,
  });
}

export async function runProgram(words: string[] = []): Promise<void> {
  stopSimulator();
  const program = await rebuild();
  if (!program.isFit) return showReport('messages-report');
  const breaks = [...(program.labels ? program.parts : [])].flatMap((name) =>
    editor.breakpointsIn(name).flatMap((line) => ['--break', placeOf(name, line)]),
  );
  const options = wordsOf(files.get(program.name)?.simulator ?? '');
  part('bench').scrollIntoView({ block: 'nearest' });
  await start(
    [...words, ...option('--labels', program.labels), ...breaks, ...options, ...program.operands],
    program,
  );
}

export async function edit(name: string): Promise<void> {
  showView('write');
  await openFile(name);
}

export async function disassemble(name: string): Promise<void> {
  const program = await build(name);
  if (!program.isFit) return edit(name);
  const source = `${stemOf(name)}.asm`;
  const outcome = await run(
    ['ksa-dis', ...systemWords(), '-o', OUT + source, ...program.operands],
    program.files,
  );
  const text = outcome.isDone && outcome.files.get(source);
  if (text) await edit(await addFile(source, text));
  if (outcome.messages.length) complain(outcome.messages);
}

// It is refused if it could be taken for an option, or lead out of the owner's files.
function askName(question: string, suggestion: string): string | undefined {
  const name = prompt(question, suggestion)?.trim();
  if (!name || name === shown) return undefined;
  if (!files.has(name) && name.split('/').every((each) => /^[^-.]/.test(each))) return name;
  complain([errorOf(files.has(name) ? `there is a ${name} already` : `${name} is no fit name`)]);
  return undefined;
}

export async function newFile(): Promise<void> {
  const name = askName(
    'A name for the new file. End it in .asm for 6502 source, .bas for BASIC, ' +
      'or .dump for hex.',
    freeName('new.asm', (each) => files.has(each)),
  );
  if (!name) return;
  void putFile(name, { bytes: encodeText('\n') });
  await edit(name);
}

function changeFile(name: string, change: object): void {
  const file = files.get(name);
  if (file) void putFile(name, { ...file, ...change });
  clearTimeout(timer);
  timer = setTimeout(() => void rebuild(), BUILD_DELAY_MS);
}

export function linkWith(words: string): void {
  input('linker').value = `${input('linker').value} ${words}`.trim();
  changeFile(programName, { linker: input('linker').value });
  showView('write');
}

editor.editorEvents.toggleBreakpoint = toggleBreakpoint;
editor.editorEvents.edit = (text) => {
  isEditedSinceRun = true;
  changeFile(shown, { bytes: encodeText(text) });
};
for (const field of FIELDS)
  input(field).oninput = () => changeFile(programName, { [field]: input(field).value });
menu('files').onchange = () => {
  const name = menu('files').value;
  void openFile(name, name !== programName && latest?.parts.has(name));
};
fill(menu('image-format'), formatChoices);
onClick('run', () => runProgram());
onClick('debug', () => runProgram(['--debug']));
onClick('boot', () => start([]));
onClick('disassemble', () => disassemble(programName));
onClick('save-file', () => download(shown, new Blob([files.get(shown)?.bytes ?? ''])));
onClick('save-image', async () => {
  const { name, isFit, linker, files: inputs } = await rebuild();
  if (isFit) report(await saveImage(stemOf(name), menu('image-format').value, linker, inputs));
  showReport('messages-report');
});
onClick('rename', async () => {
  const name = askName(`A new name for ${shown}`, shown);
  if (!name) return;
  const old = shown;
  // If the store cannot take the new one, it must keep the old.
  if (await putFile(name, files.get(old))) void putFile(old);
  await openFile(name);
});
onClick('delete', async () => {
  if (!confirm(`Delete ${shown} from this page? Copies that you have saved are not touched.`))
    return;
  void putFile(shown);
  await openFile(files.has(programName) ? programName : ([...files.keys()][0] ?? ''));
});

for (const subject of ['files', 'system'] as const)
  watch(subject, () => {
    drawFiles();
    if (files.has(programName)) void rebuild();
  });
drawFiles();
void openFile(
  files.has(settings.file ?? '') ? (settings.file ?? '') : ([...files.keys()][0] ?? ''),
);
