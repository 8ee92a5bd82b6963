// From one of the owner's files to a program that can be run, loaded or saved.
import { download, stemOf } from './dom';
import { catalogue, option, type Outcome, run, wordsOf } from './engine';
import { type Files, type Format, type Message, OUT } from './protocol';
import { allFiles, files, type Identified, identify, systemWords } from './workspace';

const LIBRARIES = ['-lconsole', '-lk1008', '-lvideoplus'];

export interface Program {
  name: string;
  identity: Identified;
  isFit: boolean;
  messages: Message[];
  files: Files; // all that the words below name
  operands: string[]; // for ksa-run, ksa-tape and ksa-dis
  linker: string[]; // for ksa-ld, but for its output; none for BASIC
  labels?: string;
  listing?: string;
  map?: string;
  parts: Set<string>; // the files that went into it
}

async function step(program: Program, words: string[]): Promise<Outcome> {
  const outcome = await run(words, program.files);
  program.messages.push(...outcome.messages);
  program.isFit &&= outcome.isDone;
  return outcome;
}

async function assemble(program: Program, source: string, options: string[]): Promise<string> {
  const object = `${source.replaceAll('/', '-')}.o`;
  const outputs = ['-g', '-M', `${OUT}depends`, '-o', OUT + object];
  const outcome = await step(program, ['ksa-as', ...options, ...outputs, source]);
  program.files.set(object, outcome.files.get(object) ?? new Blob());
  const rule = (await outcome.files.get('depends')?.text()) ?? '';
  const named = (rule.match(/(\\.|\S)+/g) ?? []).map((word) => word.replace(/\\(.)/g, '$1'));
  const blamed = outcome.messages.map(({ file }) => file ?? '');
  for (const name of [source, ...named, ...blamed]) if (files.has(name)) program.parts.add(name);
  return object;
}

// A source that the linker's options name is assembled for it too.
async function linkerWords(program: Program): Promise<string[]> {
  const { kind } = program.identity;
  const file = files.get(program.name);
  const own = wordsOf(file?.linker ?? '');
  const takesNoSystem = kind === 'image' || own.includes('--machine');
  const words = takesNoSystem ? [] : [...systemWords(), ...LIBRARIES];
  for (const word of [...program.operands, ...own]) {
    const isSource =
      word === program.name ? kind === 'source' : files.has(word) && /\.(asm|s|a65)$/i.test(word);
    words.push(isSource ? await assemble(program, word, wordsOf(file?.assembler ?? '')) : word);
  }
  return words;
}

export const takesAddress = ({ kind, needsAddress }: Identified): boolean =>
  needsAddress ?? kind === 'other';

export async function build(name: string): Promise<Program> {
  const given = allFiles();
  const file = files.get(name);
  const identity = await identify(name, given.get(name) ?? new Blob());
  const program: Program = {
    name,
    identity,
    isFit: true,
    messages: [],
    files: given,
    operands: [...option('--address', takesAddress(identity) ? file?.address : ''), name],
    linker: [],
    parts: new Set([name]),
  };
  // Any other file's faults are for the commands to tell, since an option may settle them.
  if (identity.kind === 'basic')
    return { ...program, isFit: identity.outcome.isDone, messages: identity.outcome.messages };
  program.linker = [...(await linkerWords(program)), ...option('--entry', file?.entry)];
  if (!program.isFit) return program;
  // Intel hex keeps the start address, which paper tape has no place for.
  const image = `${stemOf(name)}.hex`;
  const reports = ['listing', 'map', 'labels'].flatMap((each) => [`--${each}`, OUT + each]);
  const linked = await step(program, ['ksa-ld', ...program.linker, ...reports, '-o', OUT + image]);
  for (const [each, blob] of linked.files) program.files.set(`built/${each}`, blob);
  program.listing = await linked.files.get('listing')?.text();
  program.map = await linked.files.get('map')?.text();
  // An image that needs no change goes on as it is, since it may hold a cassette's ID too.
  if (identity.kind !== 'image' || file?.entry || file?.linker)
    program.operands = [`built/${image}`];
  if (identity.kind !== 'image') program.labels = 'built/labels';
  return program;
}

export const formatChoices = catalogue.formats.map(
  ({ name, title, extension }): [string, string] => [name, `${title} (${extension})`],
);

// Returns what the linker had to say of it.
export async function saveImage(
  stem: string,
  formatName: string,
  linker: string[],
  inputs: Files,
): Promise<Message[]> {
  const format = catalogue.formats.find(({ name }) => name === formatName) as Format;
  const output = ['--output-format', format.name, '-o', OUT + stem + format.extension];
  const outcome = await run(['ksa-ld', ...linker, ...output], inputs);
  if (outcome.isDone) outcome.files.forEach((blob, name) => download(name, blob));
  return outcome.messages;
}
