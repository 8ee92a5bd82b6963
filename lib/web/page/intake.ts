// Whatever is opened, dropped or pasted: the engine tells what it is, and the page offers what can
// be done with it.
import {
  type Action,
  announce,
  clock,
  complain,
  decodeText,
  errorOf,
  make,
  messageItem,
  part,
} from './dom';
import { convert } from './sound';
import {
  addFile,
  files,
  type Identified,
  identify,
  type OwnFile,
  putFile,
  safeName,
} from './workspace';

// The views fill these in through main.ts, since they in turn offer what they find.
export const actions = {} as {
  edit: (name: string) => unknown;
  run: (name: string) => unknown;
  load: (name: string) => unknown;
  disassemble: (name: string) => unknown;
  addRom: (name: string, blob: Blob) => unknown;
  rescueTape: (takes: Arrival[], isSameTape: boolean) => unknown;
  rescueListing: (scans: Arrival[], isSameListing: boolean) => unknown;
  linkWith: (words: string) => void;
  programName: () => string;
  hasTakes: () => boolean;
  hasScans: () => boolean;
};

type Offer = [string, Action];

const LARGEST_KEPT = 16 << 20;

export interface Arrival {
  name: string;
  blob: Blob;
  seconds: number;
  identity: Identified;
}

async function examine(name: string, blob: Blob): Promise<Arrival> {
  const identity = await identify(name, blob);
  if (identity.needsConverter) return examine(name, await convert(name, blob));
  return { name, blob, seconds: identity.seconds ?? 0, identity };
}

function describe({ name, seconds, identity }: Arrival): HTMLElement {
  const { noun, format, range, outcome } = identity;
  const details = [format, range, seconds > 0 && clock(seconds)].filter(Boolean).join(', ');
  return make(
    'div',
    '',
    make('p', '', make('b', '', name), ` is ${noun}${details && ` (${details})`}.`),
    make('ul', 'messages', ...outcome.messages.map((message) => messageItem(message))),
  );
}

function choicesFor({ name, blob, identity }: Arrival): Offer[] {
  const asRom: Offer = ['Use it as a ROM', () => actions.addRom(name, blob)];
  const choose = (label: string, action: 'edit' | 'run' | 'load' | 'disassemble'): Offer => [
    label,
    () => actions[action](name),
  ];
  if (!identity.outcome.isDone) return [];
  if (identity.needsAddress) return [choose('Say where it loads', 'edit'), asRom];
  const usual = [choose('Run it', 'run'), choose('Load a board', 'load')];
  if (identity.kind === 'image') return [...usual, choose('Show as source', 'disassemble'), asRom];
  if (identity.kind === 'basic') return usual;
  return [
    ...usual,
    [
      'Rescue it as a scanned listing',
      () => actions.rescueListing([{ name, blob, identity, seconds: 0 }], false),
    ],
  ];
}

// Whether a line of the text names the file, outside a comment.
function includes(text: string, name: string): boolean {
  const code = text.replace(/;.*/g, '');
  return [...code.split(/["']/), ...code.split(/\s/)].includes(name);
}

// A file that another one includes, or that is ld65's layout, does not become the program.
async function offerProgram(arrival: Arrival, companions: Arrival[]): Promise<void> {
  const {
    name: given,
    blob,
    identity: { kind, text, outcome },
  } = arrival;
  if (kind === 'other' || (kind !== 'image' && text === undefined)) {
    const keep = async (): Promise<unknown> => actions.edit(await addFile(given, blob));
    const choices: Offer[] = blob.size <= LARGEST_KEPT ? [['Keep it all the same', keep]] : [];
    return announce([describe(arrival)], choices, 'offer bad');
  }
  const name = await addFile(given, blob);
  const texts = [
    decodeText(files.get(actions.programName())?.bytes ?? new Uint8Array()),
    ...companions.map(({ identity }) => identity.text ?? ''),
  ];
  const isLayout = /\.cfg$/i.test(name);
  const isPart =
    isLayout ||
    /\.inc$/i.test(name) ||
    texts.some((each) => each !== text && includes(each, given));
  const replace = async (): Promise<void> => {
    const { bytes } = files.get(name) as OwnFile;
    if (await putFile(given, { ...files.get(given), bytes })) void putFile(name);
    await actions.edit(isPart ? actions.programName() : given);
  };
  if (!isPart) await actions.edit(name);
  const renamed = name !== given && `You have another ${given}, so this one is kept as ${name}.`;
  announce(
    [describe(arrival), renamed],
    [
      ...(renamed ? [[`Replace my ${given}`, replace] satisfies Offer] : []),
      ...(isLayout
        ? [['Link the program as it says', () => actions.linkWith(`-C "${name}"`)] satisfies Offer]
        : []),
      ...(isPart ? [] : choicesFor({ ...arrival, name })),
    ],
    outcome.isDone ? 'offer' : 'offer bad',
  );
}

// Files that come together are taken for takes of one tape, or pages of one listing.
function offerRescues(takes: Arrival[], scans: Arrival[]): void {
  if (takes.length)
    announce(
      takes.map(describe),
      [
        [
          takes.length > 1 ? 'Rescue them as recordings of one tape' : 'Rescue this tape',
          () => actions.rescueTape(takes, false),
        ],
        ...(actions.hasTakes()
          ? [['Add as another recording', () => actions.rescueTape(takes, true)] as Offer]
          : []),
      ],
      'offer',
    );
  const keep = (): unknown => Promise.all(scans.map(({ name, blob }) => addFile(name, blob)));
  const mayKeep = scans.every(({ name, blob }) => /\.png$/i.test(name) && blob.size < LARGEST_KEPT);
  if (scans.length)
    announce(
      scans.map(describe),
      [
        ['Rescue the listing', () => actions.rescueListing(scans, false)],
        ...(actions.hasScans()
          ? [['Add as further pages', () => actions.rescueListing(scans, true)] as Offer]
          : []),
        ...(mayKeep ? [['Keep it for the linker', keep] as Offer] : []),
      ],
      'offer',
    );
}

// `wanted` is the kind that a view asked for, which then goes straight to it.
export async function offer(given: File[], wanted?: 'recording' | 'pages'): Promise<void> {
  const takes: Arrival[] = [];
  const scans: Arrival[] = [];
  const programs: Arrival[] = [];
  const waiting = make('div', 'card');
  for (const old of part('news').querySelectorAll('.offer')) old.remove();
  part('news').append(waiting);
  for (const file of given) {
    waiting.textContent = `Looking at ${file.name}…`;
    try {
      const arrival = await examine(safeName(file.name), file);
      const { kind, outcome } = arrival.identity;
      if (kind === 'recording' && !outcome.isDone) complain(outcome.messages);
      else if (kind === 'recording') takes.push(arrival);
      else if (kind === 'pages' || (kind === 'source' && wanted === 'pages')) scans.push(arrival);
      else programs.push(arrival);
    } catch (error) {
      complain([errorOf((error as Error).message)]);
    }
  }
  waiting.remove();
  for (const program of programs) await offerProgram(program, programs);
  offerRescues(wanted === 'recording' ? [] : takes, wanted === 'pages' ? [] : scans);
  if (wanted === 'recording' && takes.length) await actions.rescueTape(takes, true);
  if (wanted === 'pages' && scans.length) await actions.rescueListing(scans, true);
}

// The text's content gives it its name.
export async function offerText(text: string): Promise<void> {
  const { extension = '.txt' } = await identify('pasted', new Blob([text]));
  await offer([new File([text], `pasted${extension}`)]);
}
