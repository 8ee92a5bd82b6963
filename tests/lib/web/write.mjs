// Writing, running and debugging on the page.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { check, EXAMPLES, finish, sh } from './browser.mjs';

const digits = (page, text) => page.waitForSelector(`#digits[aria-label="Digits: ${text}"]`);
const line = (page, number) =>
  page.locator('.cm-lineNumbers .cm-gutterElement:visible', { hasText: RegExp(`^${number}$`) });

async function strike(owner, ...keys) {
  for (const key of keys) await owner.press(key, '#keys');
}

const COUNTER = `        *=$0200
START   LDX #0
LOOP    INX
        JSR KEEP
        CPX #3
        BNE LOOP
        .BYTE 2
        .INCLUDE "keep.inc"
        .END START
`;

await check('VMTST builds to the bytes of the commands, and draws', async (owner, page) => {
  await owner.looks('welcome');
  await owner.press('Try an example');
  assert.match(await owner.text('#example-list'), /^vmtst.asm/);
  await owner.looks('examples');
  await page.keyboard.press('Escape');
  await owner.example('vmtst.asm');
  sh(`cp ${EXAMPLES}/vmtst.asm .; ksa-as -g -o vmtst.asm.o vmtst.asm
    for output in 'a.ptp --listing a.lst --map a.map' a.s19 a.bin; do
      ksa-ld --machine kim1 --board k1008@2000 vmtst.asm.o -o $output
    done`);
  for (const [format, file] of [
    ['ptp', 'a.ptp'],
    ['srec', 'a.s19'],
    ['bin', 'a.bin'],
  ]) {
    await page.selectOption('#image-format', format);
    await owner.savesAs(file, 'Save the program');
  }
  assert.equal(await page.textContent('#listing'), readFileSync('a.lst', 'utf8'));
  assert.equal(await page.textContent('#map'), readFileSync('a.map', 'utf8'));
  await owner.press('Run');
  await page.waitForFunction(() => document.querySelector('#screen').naturalWidth >= 320);
  await owner.looks('vmtst');
});

await check('each example builds, and a picture is that of ksa-run', async (owner, page) => {
  const names = await page.locator('#example-list button').allTextContents();
  assert.equal(names.length, 9);
  for (const name of names) await owner.example(name);
  await owner.example('poster.asm');
  await page.selectOption('#speed', '1000');
  await owner.press('Run');
  await owner.sees('#state', 'Paused');
  sh(`ksa-run --machine kim1 --board k1008@2000 --board ram@0400,size=3k --screen a.png \
    ${EXAMPLES}/poster.asm`);
  const isSame = await page.evaluate(
    async (base64) => {
      const pixels = async (image) => {
        await image.decode();
        const on = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
        on.drawImage(image, 0, 0);
        return on.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data.join();
      };
      const wanted = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
      return (await pixels(wanted)) === (await pixels(document.querySelector('#screen')));
    },
    readFileSync('a.png', 'base64'),
  );
  assert.ok(isSame);
  await owner.example('terminal.asm');
  await owner.press('Run');
  await page.waitForSelector('#monitor');
  await page.locator('#board').pressSequentially('HELLO');
  await owner.looks('videoplus');
});

await check('the keys of each machine work its display', async (owner, page) => {
  await owner.example('adder.asm');
  for (const machine of ['kim1', 'sym1']) {
    await owner.choose(machine);
    await owner.press('Run');
    await owner.sees('#state', 'Running');
    await strike(owner, 'C', '8', 'GO', '6', '4', 'GO');
    await digits(page, '012C 00');
    await page.locator('#board').pressSequentially('07');
    await digits(page, '012C 07');
    await owner.looks(machine);
  }
  await owner.example('mirror.asm');
  await owner.press('Run');
  await owner.sees('#state', 'Running');
  await strike(owner, 'A', 'SHIFT', '1');
  await page.click('#keys [aria-label=B]', { delay: 400 });
  await owner.sees('#display', /^ *B!A$/);
  await strike(owner, 'RETURN');
  await owner.sees('#paper', /^B!A\s*$/);
  await owner.looks('aim65');
});

await check('every key in a description is on the board', async (owner, page) => {
  for (const machine of ['kim1', 'sym1', 'aim65']) {
    await owner.choose(machine);
    const drawn = await page
      .locator('#keys button')
      .evaluateAll((all) => all.map((each) => each.ariaLabel));
    const wired = sh(`ksa-ld --describe ${machine} | sed -n 's/^keys [0-9]*//p'`)
      .match(/\S+/g)
      .map((name) => name.replace(/\|.*/, ''));
    assert.ok(wired.length > 20);
    assert.deepEqual(
      wired.filter((name) => ![...drawn, '_', 'RSHIFT'].includes(name)),
      [],
    );
  }
});

await check('a held key stays down', async (owner, page) => {
  writeFileSync(
    'hold.asm',
    ` *=$200
START LDA #0
 STA $F9
 STA $FA
 STA $FB
WAIT JSR $1F1F
 BEQ WAIT
DOWN INC $F9
 BNE SAME
 INC $FA
SAME JSR $1F1F
 BNE DOWN
 JMP START
 .END START\n`,
  );
  await owner.open('hold.asm');
  await owner.press('Run it');
  await digits(page, '0000 00');
  await page.hover('#keys [aria-label="5"]');
  await page.mouse.down();
  await page.waitForSelector('#digits[aria-label^="Digits: 0001"]');
  await page.mouse.up();
  await digits(page, '0000 00');
});

await check('the terminal takes keys, and the speaker is heard', async (owner, page) => {
  await page.evaluate(() => {
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function (when) {
      const samples = this.buffer.getChannelData(0);
      const rises = samples.filter((each, at) => each > 0 && samples[at - 1] <= 0).length;
      window.pitch = rises / this.buffer.duration;
      start.call(this, when);
    };
  });
  await owner.example('hello.asm');
  await owner.press('Run');
  await owner.sees('#terminal', /HELLO/i);
  await page.locator('#terminal textarea').pressSequentially('Z');
  await owner.sees('#terminal', '5A');
  // Each half of the wave takes 510 cycles.
  writeFileSync(
    'tone.asm',
    ' *=$200\n LDA #1\n STA $1701\nT INC $1700\n LDX #100\nW DEX\n BNE W\n JMP T\n',
  );
  await owner.choose('kim1');
  await owner.open('tone.asm');
  await owner.press('Run it');
  await page.waitForFunction(() => Math.abs(window.pitch - 1e6 / 1020) < 20);
});

await check('a hex dump is typed in, and run', async (owner, page) => {
  page.once('dialog', (dialog) => dialog.accept('typed.dump'));
  await owner.press('Start a new file');
  await owner.sees('#messages', 'typed.dump');
  await page.click('.cm-content');
  await page.keyboard.type('0200: 00 A9 42 85 F9 85 FA 85\n0208: FB 20 1F 1F 4C 01 02\n');
  await page.fill('#entry', '201');
  await owner.press('Run');
  await digits(page, '4242 42');
});

await check("ca65's segments go where a dropped ld65 file says", async (owner) => {
  writeFileSync('a.s', '.segment "TABLE"\n.byte 1,2\n.segment "CODE"\nrts\n');
  writeFileSync(
    'a.cfg',
    `MEMORY { M: start=$300, size=$80; }
    SEGMENTS { CODE: load=M; TABLE: load=M, start=$340; }\n`,
  );
  sh('ksa-as -o a.o a.s; ksa-ld --machine kim1 -C a.cfg -o a.ptp a.o');
  await owner.open(['a.s', 'a.cfg']);
  await owner.press('Link the program as it says');
  await owner.savesAs('a.ptp', 'Save the program');
});

await check('an error is marked at its line, in an included file too', async (owner, page) => {
  writeFileSync('count.asm', COUNTER);
  writeFileSync('keep.inc', 'KEEP    STX $10\n        LDA NOWHERE\n        RTS\n');
  await owner.open(['count.asm', 'keep.inc']);
  await owner.sees('#messages', 'NOWHERE');
  await owner.press('keep.inc:2', '#messages');
  await owner.sees('.cm-lintRange-error', /^NOWHERE$/);
  assert.ok(await page.isDisabled('#save-image'));
  await owner.looks('error');
  await page.keyboard.press('Shift+End');
  await page.keyboard.type('#1');
  await owner.sees('#messages', 'count.asm is ready');
  assert.equal(await page.locator('.cm-lintRange-error').count(), 0);
  await owner.open('keep.inc');
  await owner.press('Replace my keep.inc');
  await owner.sees('#messages', 'NOWHERE');
  assert.equal(await page.textContent('#files'), 'count.asmkeep.inc');
});

await check('the debugger stops in the margin, and steps both ways', async (owner, page) => {
  writeFileSync('my count.asm', COUNTER);
  writeFileSync('keep.inc', 'KEEP    STX $10\n        RTS\n');
  await owner.open(['keep.inc', 'my count.asm']);
  await owner.sees('#messages', 'count.asm is ready');
  await line(page, 4).click();
  await owner.press('Run');
  await owner.sees('#registers', /X=01 .*PC=0203/);
  await owner.sees('.here', 'JSR KEEP');
  await owner.press('Continue');
  await owner.sees('#registers', /X=02 .*PC=0203/);
  await owner.looks('debugger');
  await owner.press('Step');
  await owner.sees('.here', 'STX $10');
  await owner.press('Back');
  await owner.sees('.here', 'JSR KEEP');
  await owner.press('Reverse');
  await owner.sees('#registers', /X=01 .*PC=0203/);
  await line(page, 4).click();
  await page.waitForSelector('.breakpoint', { state: 'detached' });
  await line(page, 5).click();
  await page.waitForSelector('.breakpoint');
  await owner.press('Continue');
  await owner.sees('.here', 'CPX #3');
  await page.fill('#command', 'delete');
  await page.keyboard.press('Enter');
  await owner.press('Continue');
  await owner.sees('.here', '.BYTE 2');
  await page.fill('#command', 'memory 10');
  await page.keyboard.press('Enter');
  await owner.sees('#log', '0010: 03');
});

await check("the owner's ROM is run, and one that does not fit is refused", async (owner, page) => {
  sh(`cat >rom.asm <<'END'
 *=$1800
 .BYTE 0
 *=$1D00
GO LDA #$7F
 STA $1741
 LDA #$1E
 STA $1743
 LDA #$08
 STA $1742
 LDA #$76
 STA $1740
STAY JMP STAY
 *=$1FFA
 .WORD GO,GO,GO
END
    ksa-as -o rom.bin rom.asm; head -c 100 rom.bin >short.bin`);
  await page.click('#choose-machine');
  await owner.open('short.bin', 'Add a ROM…');
  await owner.sees('#machine-messages', 'has 100 bytes');
  await owner.press('Add it');
  await owner.looks('machine');
  await owner.press('Remove', '#roms');
  await owner.open('rom.bin', 'Add a ROM…');
  await owner.sees('#roms', 'rom.bin');
  await owner.press('Done');
  await owner.arrive();
  await owner.press('Monitor');
  await digits(page, 'H      ');
});

finish();
