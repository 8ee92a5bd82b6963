// The dialog in which the owner picks a machine, its boards and their own ROMs.
import {
  button,
  bytesIn,
  type Choice,
  fill,
  freeName,
  input,
  make,
  menu,
  need,
  onClick,
  part,
  pickFiles,
  showMessages,
  errorOf,
} from './dom';
import { catalogue, Job } from './engine';
import type { Description } from './protocol';
import {
  changeSettings,
  machine,
  ownRoms,
  putRom,
  type Rom,
  safeName,
  settings,
  systemWords,
  watch,
} from './workspace';

const LARGEST_ROM = 1 << 20;
const dialog = need('machine-dialog', HTMLDialogElement);

function field(
  label: string,
  choices: Choice[],
  value: string,
  take: (value: string) => void,
): HTMLElement {
  const control = make(choices.length ? 'select' : 'input', 'short');
  if (control instanceof HTMLSelectElement) fill(control, choices, value);
  control.value = value;
  control.onchange = () => take(control.value.trim());
  return make('label', '', label, control);
}

// A menu for each option in a choice such as "sym1,ram=4k".
function optionFields(
  of: Description,
  choice: string,
  take: (choice: string) => void,
): HTMLElement[] {
  const [head, ...given] = choice.split(',');
  return of.options.map(({ name, values, takesAny }) => {
    const isThis = (each: string): boolean => each.startsWith(`${name}=`);
    const value = given.find(isThis)?.split('=')[1] ?? values[0] ?? '';
    return field(name, takesAny ? [] : values, value, (chosen) =>
      take([head, ...given.filter((each) => !isThis(each)), `${name}=${chosen}`].join(',')),
    );
  });
}

function boardRow(choice: string, at: number): HTMLElement {
  const [name, base = ''] = choice.split(/[@,]/);
  const board = catalogue.boards.find((each) => each.name === name);
  const become = (...choices: string[]): void =>
    changeSettings({ boards: settings.boards.toSpliced(at, 1, ...choices) });
  return make(
    'div',
    'row item',
    make('b', 'grow', board?.title ?? choice),
    field('address', board?.bases ?? [], base, (to) => become(choice.replace(/@\w+/, `@${to}`))),
    ...(board ? optionFields(board, choice, become) : []),
    button('Remove', () => become()),
  );
}

function romRow([name, rom]: [string, Rom]): HTMLElement {
  const places: Choice[] = [
    ['', 'ROM'],
    ['ram', 'RAM, for BASIC'],
  ];
  return make(
    'div',
    'row item',
    make('b', 'grow', name),
    field('address', [], rom.address, (address) => putRom(name, { ...rom, address })),
    field('goes in', places, rom.isInRam ? 'ram' : '', (place) =>
      putRom(name, { ...rom, isInRam: place !== '' }),
    ),
    button('Remove', () => putRom(name)),
  );
}

// The simulator says whether they all go together, as it refuses to start or gets as far as a stop.
let trial: Job | undefined;

async function check(): Promise<void> {
  const { words, files } = romWords(false);
  trial?.stop();
  const job = new Job(['ksa-run', ...systemWords(), ...words, '--entry', '0', '--debug'], files, {
    debugger: () => job.stop(),
  });
  trial = job;
  const { messages } = await job.outcome;
  if (trial === job) showMessages('machine-messages', messages);
}

export function romWords(isForBasic: boolean): { words: string[]; files: Map<string, Blob> } {
  const wanted = ownRoms().filter(([, rom]) => isForBasic || !rom.isInRam);
  return {
    words: wanted.flatMap(([name, { address, isInRam }]) => [
      ...(isInRam ? [] : ['--rom']),
      `roms/${name}${address && '@'}${address}`,
    ]),
    files: new Map(wanted.map(([name, { bytes }]) => [`roms/${name}`, new Blob([bytes])])),
  };
}

function draw(): void {
  const titles = settings.boards.map((choice) => choice.split(',')[0]?.replace('@', ' at '));
  part('machine-name').textContent = [machine().model, ...titles].join(' + ');
  // The controls are made anew, so the keyboard's place among them is put back.
  const controls = (): HTMLElement[] => [
    ...dialog.querySelectorAll<HTMLElement>('select, input, button'),
  ];
  const focused = controls().findIndex((control) => control === document.activeElement);
  fill(
    menu('machine'),
    catalogue.machines.map(({ name, title }) => [name, title]),
    machine().name,
  );
  part('machine-options').replaceChildren(
    ...optionFields(machine(), settings.machine, (choice) => changeSettings({ machine: choice })),
  );
  part('boards').replaceChildren(...settings.boards.map(boardRow));
  part('roms').replaceChildren(...ownRoms().map(romRow));
  controls()[focused]?.focus();
  if (dialog.open) void check();
}

function openMachineDialog(): void {
  if (!dialog.open) dialog.showModal();
  draw();
}

export async function addRom(name: string, blob: Blob): Promise<void> {
  openMachineDialog();
  if (blob.size > LARGEST_ROM)
    return showMessages('machine-messages', [errorOf(`${name} is far too large for a ROM`)]);
  const free = freeName(safeName(name), (each) => ownRoms().some(([taken]) => taken === each));
  putRom(free, { bytes: await bytesIn(blob), address: '', isInRam: false });
}

fill(
  menu('new-board'),
  catalogue.boards.map(({ name, title }) => [name, title]),
);
menu('machine').onchange = () => changeSettings({ machine: menu('machine').value });
input('keypad').checked = settings.usesKeypad ?? false;
input('keypad').onchange = () => changeSettings({ usesKeypad: input('keypad').checked });
onClick('choose-machine', openMachineDialog);
onClick('add-board', () => {
  const board = catalogue.boards[menu('new-board').selectedIndex];
  if (board) changeSettings({ boards: [...settings.boards, `${board.name}@${board.usualBase}`] });
});
onClick('add-rom', async () => {
  for (const file of await pickFiles()) await addRom(file.name, file);
});
watch('system', draw);
draw();
