// What holds for the page as a whole: its size, what it takes in, its store and its keyboard.
import assert from 'node:assert/strict';
import { statSync, writeFileSync } from 'node:fs';
import { check, finish, Owner, sh } from './browser.mjs';

const SOURCE = ' *=$200\nGO LDA #1\n JMP GO\n .END GO\n';

function hand(page, kind, text, name) {
  return page.evaluate(
    ([kind, text, name]) => {
      const data = new DataTransfer();
      if (name) data.items.add(new File([text], name));
      else data.setData('text/plain', text);
      document.body.dispatchEvent(
        kind === 'drop'
          ? new DragEvent(kind, { dataTransfer: data, bubbles: true })
          : new ClipboardEvent(kind, { clipboardData: data, bubbles: true }),
      );
    },
    [kind, text, name],
  );
}

function fillStore(page, version, entries) {
  return page.evaluate(
    ([version, entries]) =>
      new Promise((resolve) => {
        const request = indexedDB.open('ksa65', version);
        request.onsuccess = () => {
          const transaction = request.result.transaction('entries', 'readwrite');
          for (const [key, { text, ...value }] of entries)
            transaction.objectStore('entries').put(
              {
                stamp: '0.5:1',
                value: text ? { ...value, bytes: new TextEncoder().encode(text) } : value,
              },
              key,
            );
          transaction.oncomplete = resolve;
        };
      }),
    [version, entries],
  );
}

await check('the file is at most 4 MB, with its licences', async (owner) => {
  assert.ok(statSync(`${process.env.KSA_BUILD}/ksa65.html`).size <= 4e6);
  await owner.press('Licences');
  for (const name of [
    'ksa65',
    'libsndfile',
    'mpg123',
    'pdfjs-dist',
    '@codemirror/view',
    '@xterm/xterm',
    'LGPL-2.1',
  ])
    await owner.sees('#licence-text', `== ${name} ==`);
  await owner.looks('licences');
});

await check('the page is forbidden to send anything', async (owner, page) => {
  const blocked = await page.context().browser().newPage();
  await new Owner(blocked).arrive();
  assert.equal(
    await blocked.evaluate(
      () =>
        new Promise((resolve) => {
          document.onsecuritypolicyviolation = (event) => resolve(event.effectiveDirective);
          fetch('data:,').then(
            () => resolve('allowed'),
            () => {},
          );
        }),
    ),
    'connect-src',
  );
});

await check('what is dropped or pasted is named, and replaces no file', async (owner, page) => {
  await hand(page, 'paste', '10 PRINT "A"\n20 END\n');
  await owner.sees('#news', 'pasted.bas is a BASIC program');
  await hand(page, 'paste', '0200: A9 01 4C 00 02 EA EA EA\n0208: 01 02 03 04 05 06 07 08\n');
  await owner.sees('#news', /pasted.dump is a memory image .*0200-020F/);
  await owner.looks('offers');
  await hand(page, 'drop', SOURCE, 'a.asm');
  await owner.sees('#news', 'a.asm is a source');
  await hand(page, 'drop', `${SOURCE};other\n`, 'a.asm');
  await owner.sees('#news', 'kept as a-2.asm');
  await hand(page, 'drop', SOURCE, '-o.asm');
  await owner.sees('#messages', '_o.asm is ready');
  writeFileSync('raw.bin', Buffer.from([0xa9, 1, 0x4c, 0, 3]));
  sh('ksa-ld -o raw.ptp raw.bin@300');
  await owner.open('raw.bin');
  await owner.sees('#messages .error', /address/);
  await page.fill('#address', '300');
  await owner.sees('#messages', 'raw.bin is ready');
  await owner.savesAs('raw.ptp', 'Save the program');
  await owner.looks('binary');
});

await check('a source reads the same in any encoding, and is kept as it came', async (owner) => {
  const text = ` *=$200 ; café – “naïve”\r\n .BYTE ‘A’\r\n`;
  writeFileSync('utf8.asm', text);
  sh(`iconv -f utf-8 -t utf-16 utf8.asm >utf16.asm; iconv -f utf-8 -t cp1252 utf8.asm >1252.asm
    ksa-as -o a.ptp utf8.asm`);
  for (const name of ['utf8.asm', 'utf16.asm', '1252.asm']) {
    await owner.open(name);
    await owner.sees('#messages', `${name} is ready`);
    await owner.sees('#editor', 'café - "naïve"');
    await owner.savesAs('a.ptp', 'Save the program');
    await owner.savesAs(name, 'Save');
  }
});

await check("a bad file gets the engine's message, and text stays text", async (owner, page) => {
  const markup = '<img src=x onerror=document.title=1>';
  writeFileSync('sum.ptp', ';020200A901FFFF\n;0000010001\n');
  writeFileSync('bad.wav', 'RIFF\0\0\0\0WAVEjunk');
  writeFileSync('bad.pdf', '%PDF-1.4 junk');
  writeFileSync('empty.bin', '');
  writeFileSync(`${markup}.asm`, ` *=$200\n .INCLUDE "${markup}"\n`);
  await owner.open(['sum.ptp', 'bad.wav', 'empty.bin', `${markup}.asm`]);
  await owner.sees('#news', sh('! ksa-ld -o a.hex sum.ptp 2>&1').match(/error: (.*)/)[1]);
  await owner.sees('#news', 'cannot read bad.wav as sound');
  await owner.sees('#news', 'this file is empty');
  await owner.sees('#messages .error', markup);
  await owner.open('bad.pdf');
  await owner.press('Rescue the listing');
  await owner.sees('#news', 'cannot read bad.pdf');
  await owner.visit('Write and run');
  writeFileSync(
    'shout.asm',
    ` *=$200\n LDX #0\nL LDA T,X\n BEQ *\n JSR $1EA0\n INX\n BNE L
T .BYTE 27,']8;;x',7,'<i>',0\n`,
  );
  await owner.open('shout.asm');
  await owner.sees('#news', 'shout.asm is');
  await owner.press('Run it');
  await owner.sees('#terminal', /\\x1B\]8;;x.*<i>/);
  assert.equal(await page.locator('img:not(#screen), #terminal i').count(), 0);
});

await check('files and settings survive a reload', async (owner, page) => {
  await owner.choose('sym1', 'videoplus');
  page.once('dialog', (dialog) => dialog.accept('mine.asm'));
  await owner.press('Start a new file');
  await owner.sees('#files', 'mine.asm');
  await page.click('.cm-content');
  await page.keyboard.type(SOURCE);
  await owner.sees('#messages', 'mine.asm is ready');
  page.once('dialog', (dialog) => dialog.accept('kept.asm'));
  await owner.press('Rename');
  await owner.sees('#messages', 'kept.asm is ready');
  await owner.arrive();
  await owner.sees('#editor', 'GO LDA #1');
  assert.deepEqual(await page.locator('#files option').allTextContents(), ['kept.asm']);
  assert.equal(await owner.text('#machine-name'), 'SYM-1 + videoplus at 4000');
});

await check('a store of version 1 opens whole, and a newer one is spared', async (owner, page) => {
  await fillStore(page, 1, [
    [
      'settings',
      { machine: 'aim65,ram=4k', boards: ['ram@1000,size=4k'], file: 'b.asm', baud: '300' },
    ],
    ['file/a.asm', { text: ';a\n' }],
    ['file/b.asm', { text: ' *=$200\n LDA #N\n', assembler: '-D N=7', entry: '200' }],
    ['rom/aim65/basic.bin', { text: 'ROM', address: 'B000', isInRam: false }],
  ]);
  await owner.arrive();
  await owner.sees('#messages', 'b.asm is ready');
  assert.match(await page.textContent('#listing'), /0200 +A9 07/);
  assert.equal(await page.textContent('#files'), 'a.asmb.asm');
  assert.equal(await page.inputValue('#baud'), '300');
  assert.equal(await page.inputValue('#roms input'), 'B000');
  assert.equal(await page.inputValue('#boards input'), '4k');
  await fillStore(page, 2, []);
  await owner.arrive();
  await owner.sees('#news', 'a newer ksa65');
});

await check('two tabs do not overwrite each other', async (owner, page) => {
  await hand(page, 'drop', SOURCE, 'a.asm');
  await owner.sees('#messages', 'a.asm is ready');
  const other = new Owner(await page.context().newPage());
  await other.arrive();
  for (const [each, text] of [
    [other, ';theirs'],
    [owner, ';ours'],
  ]) {
    await each.sees('#editor', 'GO LDA');
    await each.page.click('.cm-content');
    await each.page.keyboard.insertText(text);
    // This waits its turn after the tab's own write.
    await fillStore(each.page, 1, []);
  }
  await owner.sees('#news', 'another tab changed this file');
  await owner.arrive();
  await owner.sees('#editor', ';ours');
  await page.selectOption('#files', { index: 0 });
  await owner.sees('#editor', ';theirs');
});

await check('a full or forbidden store is reported', async (owner, page) => {
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = function () {
      const error = new DOMException('', 'QuotaExceededError');
      Object.defineProperty(this.transaction, 'error', { value: error }).abort();
    };
  });
  await owner.example('adder.asm');
  await owner.sees('#news', "the browser's store is full");
  await page.addInitScript(() => {
    indexedDB.open = () => {
      throw new DOMException('', 'SecurityError');
    };
  });
  const questions = [];
  page.on('dialog', (dialog) => (questions.push(dialog.type()), dialog.accept()));
  await owner.arrive();
  assert.deepEqual(questions, ['beforeunload']);
  await owner.sees('#news', 'the browser forbids its store');
  await owner.example('adder.asm');
});

await check('a program is run, stopped and put on tape by keyboard alone', async (owner, page) => {
  async function reach(selector) {
    for (let count = 0; !(await page.locator(`${selector}:focus`).count()); count++) {
      assert.ok(count < 120, `${selector} cannot be reached`);
      if (await page.locator('.cm-focused').count()) await page.keyboard.press('Escape');
      await page.keyboard.press('Tab');
    }
  }
  async function use(selector, key = 'Enter') {
    await reach(selector);
    await page.keyboard.press(key);
  }
  await use('#first-example');
  await use('#example-list li:nth-child(2) button');
  await owner.sees('#messages', 'adder.asm is ready');
  await use('#run');
  await owner.sees('#state', 'Running');
  await use('#keys [aria-label="7"]', 'Space');
  await page.waitForSelector('#digits[aria-label="Digits: 0000 07"]');
  await use('.cm-content', 'F9');
  await page.waitForSelector('.breakpoint');
  await use('#stop');
  await owner.sees('#state', 'Off');
  await use('#views [aria-selected=true]', 'ArrowRight');
  await owner.sees('#sheet', 'To load it');
  await use('#play');
  await page.waitForFunction(() => document.querySelector('#player').currentTime > 0);
});

finish();
