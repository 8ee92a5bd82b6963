// How a tape's records are drawn: on a picture of the side, and as cards with what each can do.
import { button, clock, complain, download, fill, make, stemOf } from './dom';
import { actions } from './intake';
import { formatChoices, saveImage } from './program';
import type { Files, Span, Stretch, TapeRecord } from './protocol';
import { addFile } from './workspace';

const FLAWS_SHOWN = 8;
const TICKS = 5;

export interface Found extends TapeRecord {
  files: Files; // its own, any program in it as text, and any list of its flaws
  cassette?: Blob;
  advice?: string[];
}

export interface Side {
  seconds: number;
  readUntil: number;
  records: TapeRecord[];
  stretches: Stretch[];
}

const STRETCH_WORDS = { unread: 'not read', foreign: 'other data', ghost: 'faint echo' };

export function drawSide({ seconds, readUntil, records, stretches }: Side): HTMLElement {
  const length = Math.max(seconds, readUntil, ...records.map((each) => each.end_time), 1);
  const band = (className: string, span: Span, text = '', title = text): HTMLElement => {
    const element = make('span', className, text);
    element.style.left = `${(100 * span.start_time) / length}%`;
    element.style.width = `${(100 * (span.end_time - span.start_time)) / length}%`;
    element.title = title && `${clock(span.start_time)}  ${title}`;
    return element;
  };
  const side = make(
    'div',
    'side',
    band('read', { start_time: 0, end_time: Math.min(readUntil, length) }),
    ...stretches.map((each) => band(`band ${each.kind}`, each, STRETCH_WORDS[each.kind])),
    ...records.flatMap((each) => [
      band(
        `band ${each.state}`,
        each,
        each.number ? each.label : '',
        `${each.label} ${each.state}`,
      ),
      ...each.flaws.map(({ kind, time }) =>
        band(`flaw ${kind}`, { start_time: time, end_time: time }),
      ),
    ]),
  );
  side.setAttribute('role', 'img');
  side.setAttribute('aria-label', `The side: ${records.map(({ state }) => state).join(', ')}`);
  const ticks = Array.from({ length: TICKS }, (_, at) => clock((at * length) / (TICKS - 1)));
  return make(
    'div',
    '',
    side,
    make('div', 'ticks', ...ticks.map((tick) => make('span', '', tick))),
  );
}

function saveControls(name: string, image: Blob): HTMLElement {
  const format = make('select', '');
  fill(format, formatChoices);
  format.setAttribute('aria-label', 'Format');
  return make(
    'span',
    'row joined',
    format,
    button('Save', async () => {
      const messages = await saveImage(
        stemOf(name),
        format.value,
        [name],
        new Map([[name, image]]),
      );
      if (messages.length) complain(messages);
    }),
  );
}

// A damaged record can only be saved, under a name that says so and with the list of its flaws.
function controls(record: Found): HTMLElement[] {
  const file = (isWanted: (name: string) => boolean): [string?, Blob?] =>
    [...record.files].find(([each]) => isWanted(each)) ?? [];
  const [name, own] = file((each) => /\.(ptp|txt|raw)$/.test(each));
  const [flawsName, flaws] = file((each) => each.endsWith('.flaws'));
  const [textName, text] = file((each) => each !== name && each !== flawsName);
  const save = (label: string, as?: string, blob?: Blob): HTMLElement[] =>
    as && blob ? [button(label, () => download(as, blob))] : [];
  if (!name || !own) return [];
  if (record.state === 'damaged')
    return [
      ...save('Save the best guess', name, own),
      ...save('Save its lines', textName, text),
      ...save('Save its flaws', flawsName, flaws),
    ];
  const open = (
    label: string,
    act: (name: string) => unknown,
    as = name,
    blob = own,
  ): HTMLElement => button(label, async () => act(await addFile(as, blob)));
  if (record.text && !text)
    return [open('Show the text', actions.edit), ...save('Save as text', name, own)];
  const image = record.cassette
    ? saveControls(`${stemOf(name)}.tap`, record.cassette)
    : saveControls(name, own);
  if (!textName || !text)
    return [open('Run', actions.run), open('Show as source', actions.disassemble), image];
  return [
    open('Run', actions.run, textName, text),
    open(`Show as ${record.language}`, actions.edit, textName, text),
    ...save('Save as text', textName, text),
    ...(record.text ? save('Save the whole file', name, own) : [image]),
  ];
}

export function adviceList(advice: string[] = []): HTMLElement {
  return make('ul', 'advice', ...advice.map((each) => make('li', '', each)));
}

export function recordCard(record: Found): HTMLElement {
  const { state, flaws, copies } = record;
  const facts = [
    `at ${clock(record.start_time)}`,
    `${record.format} format`,
    record.range,
    `${record.size} bytes`,
    record.language,
    copies > 1 && `from ${copies} copies`,
  ];
  const more = flaws.length > FLAWS_SHOWN ? [`and ${flaws.length - FLAWS_SHOWN} more`] : [];
  return make(
    'li',
    `card record ${state}`,
    make(
      'div',
      'grow',
      make('h3', '', `Record ${record.label} `, make('span', `badge ${state}`, state)),
      make('p', 'quiet', facts.filter(Boolean).join(' · ')),
      record.fault && make('p', 'fault', record.fault),
      flaws.length > 0 &&
        make('p', 'flaws', [...record.flawLabels.slice(0, FLAWS_SHOWN), ...more].join('; ')),
      adviceList(record.advice),
    ),
    make('div', 'row', ...controls(record)),
  );
}
