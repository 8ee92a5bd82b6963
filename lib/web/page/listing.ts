// The view that rescues a printed listing, and lets the owner correct it beside the print.
import {
  button,
  download,
  freeName,
  make,
  need,
  onClick,
  part,
  show,
  showMessages,
  showView,
  stakes,
  stemOf,
  errorOf,
} from './dom';
import { Job, type Outcome } from './engine';
import { actions } from './intake';
import { openScan, pageNumbers, pagePicture, type Scan } from './pages';
import { type Files, OUT } from './protocol';
import { addFile } from './workspace';

// A longer document is a manual, of which the owner picks some pages first.
const MOST_PAGES_UNASKED = 4;

const patch = need('patch', HTMLTextAreaElement);
let scans: Scan[] = [];
let stop = (): void => {};
let isKept = true;

const ticked = (): HTMLElement[] => [...part('proofs').querySelectorAll<HTMLElement>(':checked')];
const wouldLose = (): boolean => ticked().length > 0 || (patch.value.trim() !== '' && !isKept);

function scanRow(scan: Scan, at: number): HTMLElement {
  const pages = Object.assign(make('input', 'short'), { value: scan.pages });
  pages.oninput = () => (scan.pages = pages.value);
  const become = (all: Scan[]) => (): void => {
    scans = all;
    drawScans();
  };
  const before = scans[at - 1];
  return make(
    'li',
    'row item',
    make('b', 'grow', scan.name),
    scan.document && make('label', '', `Pages, of ${scan.document.numPages}`, pages),
    before && button('Move up', become(scans.toSpliced(at - 1, 2, scan, before))),
    button('Remove', become(scans.toSpliced(at, 1))),
  );
}

function drawScans(): void {
  part('scans').replaceChildren(...scans.map(scanRow));
  show(scans.length > 0, 'scan-controls');
  show(scans.length === 0, 'no-scans');
}

function clearResults(): void {
  for (const id of ['proofs', 'listing-result', 'listing-messages', 'contents'])
    part(id).replaceChildren();
  show(false, 'proofing');
}

// It gives nothing if it was stopped.
async function work(words: string[], files: Files): Promise<Outcome | undefined> {
  stop();
  let isStopped = false;
  let job: Job | undefined;
  const bar = need('listing-progress', HTMLProgressElement);
  const tell = (doing: string, done: number, all: number): void => {
    part('listing-activity').textContent = `${doing} page ${Math.min(done + 1, all)} of ${all}`;
    bar.value = done / all;
  };
  const wanted = scans.flatMap((scan) => pageNumbers(scan).map((page) => [scan, page] as const));
  const own = (stop = () => {
    isStopped = true;
    job?.stop();
    show(false, 'listing-busy');
  });
  show(true, 'listing-busy');
  try {
    const names: string[] = [];
    for (const [scan, page] of wanted) {
      tell('Drawing', names.length, wanted.length);
      const [name, picture] = await pagePicture(scan, page);
      if (isStopped) return undefined;
      names.push(freeName(name, (each) => files.has(each)));
      files.set(names.at(-1) ?? '', picture);
    }
    job = new Job(['ksa-as', ...words, ...names], files, {
      block: (_, name) =>
        names.includes(name) && tell('Reading', names.indexOf(name), names.length),
    });
    const outcome = await job.outcome;
    return isStopped ? undefined : outcome;
  } finally {
    if (stop === own) show(false, 'listing-busy');
  }
}

// The engine's own sheet for proofreading, in which it has escaped all text, gives the rows.
function showProofs(sheet: string): void {
  const rows = new DOMParser().parseFromString(sheet, 'text/html').querySelectorAll('section');
  part('proofs').replaceChildren(...rows);
}

function gatherCorrections(): void {
  const lines = ticked().map(
    (tick) => tick.closest('p')?.querySelector<HTMLInputElement>('[type=text]')?.value ?? '',
  );
  patch.value = [patch.value.trim(), ...lines].filter(Boolean).join('\n\n');
  for (const tick of ticked()) (tick as HTMLInputElement).checked = false;
}

function showResult(stem: string, { isDone, files }: Outcome): void {
  const [image, source, flaws] = ['ptp', 'asm', 'flaws'].map((end) => files.get(`${stem}.${end}`));
  if (!image || !source || !flaws) return;
  const keeping = (label: string, action: () => unknown, className = ''): HTMLElement =>
    button(label, () => ((isKept = true), action()), className);
  const open = (act: (name: string) => unknown, end: string, blob: Blob) => async () =>
    act(await addFile(`${stem}.${end}`, blob));
  part('listing-result').replaceChildren(
    make(
      'div',
      `card ${isDone ? 'good' : 'damaged'}`,
      make('h3', 'grow', isDone ? 'Every byte is sure.' : 'This is only a best guess so far.'),
      make(
        'div',
        'row',
        ...(isDone
          ? [
              keeping('Run', open(actions.run, 'ptp', image), 'main'),
              keeping('Load a board', open(actions.load, 'ptp', image)),
              keeping('Show as source', open(actions.edit, 'asm', source)),
              keeping('Save', () => download(`${stem}.ptp`, image)),
            ]
          : [
              button('Save the best guess', () => download(`${stem}.guess.ptp`, image)),
              button('Save its flaws', () => download(`${stem}.flaws`, flaws)),
            ]),
      ),
    ),
  );
}

async function read(): Promise<void> {
  gatherCorrections();
  isKept = false;
  const stem = stemOf(scans[0]?.name ?? '');
  const fixes = patch.value.trim()
    ? new Map([['corrections', new Blob([patch.value])]])
    : undefined;
  const words = ['--best-guess', `${OUT}${stem}.ptp`, '--write-source', `${OUT}${stem}.asm`];
  part('listing-result').replaceChildren();
  const outcome = await work(
    [...words, ...(fixes ? ['--patch', 'corrections'] : [])],
    fixes ?? new Map<string, Blob>(),
  );
  if (!outcome) return showMessages('listing-messages', [errorOf('stopped before it was read')]);
  const sheet = await outcome.files.get(`${stem}.flaws.html`)?.text();
  showProofs(sheet ?? '');
  // A flaw that has its row in the sheet need not be told twice.
  const told = part('proofs').textContent;
  showMessages(
    'listing-messages',
    outcome.messages
      .filter(
        ({ file, line, severity }) => severity === 'error' || !told.includes(`${file}:${line}:`),
      )
      .map((each) => ({ ...each, text: each.text.replace(/; (proofread it|see its) .*/, '') })),
  );
  need('corrections', HTMLDetailsElement).open ||= !told;
  show(!outcome.isDone || patch.value !== '', 'proofing');
  showResult(stem, outcome);
}

export async function rescueListing(
  given: { name: string; blob: Blob }[],
  isSame: boolean,
): Promise<void> {
  showView('scan');
  if (!isSame && wouldLose() && !confirm('Throw away your corrections to this listing?')) return;
  const byName = new Intl.Collator(undefined, { numeric: true });
  const added = await Promise.all(
    given
      .toSorted((one, other) => byName.compare(one.name, other.name))
      .map(({ name, blob }) => openScan(name, blob)),
  );
  gatherCorrections();
  if (!isSame) patch.value = '';
  scans = [...(isSame ? scans : []), ...added];
  stop();
  clearResults();
  drawScans();
  if (scans.length && scans.every((scan) => pageNumbers(scan).length <= MOST_PAGES_UNASKED))
    await read();
}

export const hasScans = (): boolean => scans.length > 0;

part('proofs').oninput = ({ target }) => {
  const tick = (target as Element).closest('p')?.querySelector<HTMLInputElement>('[type=checkbox]');
  if (tick && tick !== target) tick.checked = true;
};
stakes.push(wouldLose);
onClick('read-listing', read);
onClick('read-again', read);
onClick('new-listing', () => rescueListing([], false));
onClick('listing-stop', () => stop());
onClick('find-listings', async () => {
  const outcome = await work(['--find-listings'], new Map());
  if (!outcome) return;
  part('contents').textContent = outcome.output || 'No listing was found on these pages.';
});
drawScans();
