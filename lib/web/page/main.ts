// Ties the views together, and takes what comes to the page as a whole.
import './failure';
import { asset, bytesOf } from './assets';
import { announce, button, make, need, onClick, part, pickFiles, show, stakes } from './dom';
import { catalogue } from './engine';
import { actions, offer, offerText } from './intake';
import { hasScans, rescueListing } from './listing';
import { loadBoard } from './load';
import { addRom } from './machine';
import type { Example } from './protocol';
import { hasTakes, rescueTape } from './rescue';
import { addFile, changeSettings, settings, watch } from './workspace';
import { currentProgram, disassemble, edit, linkWith, newFile, runProgram } from './write';

Object.assign(actions, {
  edit,
  disassemble,
  addRom,
  rescueTape,
  rescueListing,
  hasTakes,
  hasScans,
  linkWith,
  programName: currentProgram,
  run: (name) => edit(name).then(() => runProgram()),
  load: (name) => edit(name).then(loadBoard),
} satisfies typeof actions);

const examples = need('examples', HTMLDialogElement);

async function openExample(example: Example): Promise<void> {
  const { machine, boards } = settings;
  const names = [];
  for (const [name, base64] of example.files)
    names.push(await addFile(name, new Blob([bytesOf(base64)]), { linker: example.linker }));
  examples.close();
  if (machine !== example.machine || boards.join() !== example.boards.join()) {
    changeSettings({ machine: example.machine, boards: example.boards });
    announce(
      [`The machine is now set up for this example: ${part('machine-name').textContent}.`],
      [['Put mine back', () => changeSettings({ machine, boards })]],
      'example',
    );
  }
  await edit(names[0] ?? '');
  part('run').focus();
}

watch('system', () => part('news').querySelector('.example')?.remove());
part('example-list').append(
  ...((await asset('examples').json()) as Example[]).map((example) =>
    make(
      'li',
      '',
      button(example.files[0]?.[0] ?? '', () => openExample(example)),
      example.title,
    ),
  ),
);

for (const id of ['show-examples', 'first-example']) onClick(id, () => examples.showModal());
for (const id of ['new-file', 'first-file']) onClick(id, newFile);
onClick('open', async () => offer(await pickFiles()));
onClick('add-take', async () => offer(await pickFiles(), 'recording'));
onClick('add-scan', async () => offer(await pickFiles(), 'pages'));
onClick('show-licences', async () => {
  part('licence-text').textContent = await asset('licences').text();
  need('licences', HTMLDialogElement).showModal();
});

// Files are taken before the editor sees them, since it would insert their bytes.
addEventListener('dragover', (event) => event.preventDefault());
for (const kind of ['drop', 'paste'] as const)
  addEventListener(
    kind,
    (event) => {
      const data = 'dataTransfer' in event ? event.dataTransfer : event.clipboardData;
      const isTyping = (event.target as Element).closest?.('input, textarea, .cm-editor');
      const text = data?.getData('text/plain');
      // A word processor puts a picture of the text on the clipboard too.
      const given = kind === 'paste' && text?.includes('\n') ? [] : [...(data?.files ?? [])];
      if (!given.length && (isTyping || !text)) return;
      event.preventDefault();
      event.stopPropagation();
      void (given.length ? offer(given) : offerText(text ?? ''));
    },
    true,
  );

addEventListener('beforeunload', (event) => {
  if (stakes.some((isAtStake) => isAtStake())) event.preventDefault();
});

part('version').textContent = catalogue.version;
show(false, 'starting');
document.body.classList.add('ready');
