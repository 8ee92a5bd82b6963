// Rescuing tapes on the page, from files and from a file that Chromium plays as its microphone.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { check, EXAMPLES, finish, sh } from './browser.mjs';

const WHOLE = 'Every record was read whole';
const card = (at) => `#records > li:nth-child(${at})`;

function makeTape(format = 'sym') {
  sh(`ksa-as -o a.o ${EXAMPLES}/adder.asm; ksa-ld --machine sym1 -o a.ptp a.o -lconsole
    ksa-ld --range 200-23F -o b.ptp a.ptp
    ksa-tape encode --format ${format} --leader 200 --id 2A -o good.wav b.ptp
    ksa-tape decode -d good good.wav`);
}

// Silences a twentieth of a second, so long before the record's end.
function spoil(output, before) {
  const sound = readFileSync('good.wav');
  const at = sound.length - 2 * Math.round(44100 * (1 + before));
  writeFileSync(output, sound.fill(0, at, at + 2 * 2205));
}

async function rescue(owner, files) {
  await owner.visit('Rescue a tape');
  await owner.open(files, 'Open a recording…');
}

await check('the records of a side are those of ksa-tape', async (owner, page) => {
  makeTape('kim6');
  writeFileSync('game.bas', '10 PRINT "HI"\n20 GOTO 10\n');
  writeFileSync('note.txt', 'SOME\nWORDS\n');
  sh(`ksa-tape encode --machine sym1 -o basic.wav game.bas
    ksa-tape encode --text --name '<b>' -o text.wav note.txt
    sox good.wav basic.wav text.wav side.wav
    for format in ptp kim hex; do ksa-tape decode -d side --output-format $format side.wav; done
    ksa-dis --machine kim1 -o side.asm side/01-2A-0200.ptp`);
  await owner.visit('Rescue a tape');
  await owner.looks('no-tape');
  await owner.open('side.wav');
  await owner.sees('#news', 'side.wav is a recording');
  await owner.press('Rescue this tape');
  await owner.sees('#rescue-messages', WHOLE);
  assert.equal(await page.locator('.side .good').count(), 3);
  await owner.looks('side');
  for (const format of ['ptp', 'kim', 'hex']) {
    await page.selectOption(`${card(1)} select`, format);
    await owner.savesAs(`side/01-2A-0200.${format}`, 'Save', card(1));
  }
  await owner.savesAs('game.bas', 'Save as text', card(2));
  await owner.sees(card(3), 'Record <b>');
  const text = readdirSync('side').find((name) => name.endsWith('.txt'));
  await owner.savesAs(`side/${text}`, 'Save as text', card(3));
  await owner.press('Show as SYM BASIC');
  await owner.sees('#editor', '20 GOTO 10');
  await owner.visit('Rescue a tape');
  await owner.press('Show as source');
  await owner.sees('#messages', '01-2A-0200.asm is ready');
  await owner.savesAs('side.asm', 'Save');
  await owner.visit('Rescue a tape');
  await owner.press('Run', card(1));
  await owner.sees('#state', /Running|Paused/);
});

await check("FLAC, MP3, Ogg, Opus and a phone's m4a are read", async (owner) => {
  makeTape('kim3');
  for (const kind of ['flac', 'mp3', 'ogg', 'opus', 'm4a']) {
    sh(`ffmpeg -loglevel error -i good.wav -ac 2 -ar 48000 good.${kind}`);
    await rescue(owner, `good.${kind}`);
    await owner.sees('#rescue-messages', WHOLE);
    await owner.savesAs('good/01-2A-0200.ptp', 'Save', card(1));
    await owner.press('Start another tape');
  }
});

await check('a file that is cut short does not pass for a whole tape', async (owner, page) => {
  makeTape();
  sh(`sox good.wav good.wav good.wav three.wav; sox three.wav three.flac
    ffmpeg -loglevel error -i three.wav -movflags faststart three.m4a
    for kind in flac m4a; do
      head -c $(($(wc -c <three.$kind) * 4 / 10)) three.$kind >cut.$kind
    done`);
  await rescue(owner, 'cut.m4a');
  await owner.sees('#news', /cut.m4a.* damaged/);
  await rescue(owner, 'cut.flac');
  await owner.sees('#rescue-messages .error', 'cut short');
  assert.doesNotMatch(await page.textContent('#rescue-messages'), RegExp(WHOLE));
});

await check('a damaged record is only a guess, until a take mends it', async (owner, page) => {
  makeTape();
  spoil('one.wav', 0.35);
  spoil('two.wav', 0.15);
  sh('! ksa-tape decode -d one --best-guess one one.wav');
  await rescue(owner, 'one.wav');
  await owner.sees(`${card(1)}.damaged .advice`, /drop/i);
  await owner.sees('.flaws', /^missing .*/m.exec(readFileSync('one/01-2A-0200.flaws', 'utf8'))[0]);
  assert.ok((await page.locator('.side .flaw').count()) > 0);
  assert.deepEqual(await page.locator('#records button').allTextContents(), [
    'Save the best guess',
    'Save its flaws',
  ]);
  await owner.looks('damaged');
  const guess = await owner.saves('Save the best guess');
  assert.deepEqual(guess, {
    name: '01-2A-0200.guess.ptp',
    bytes: readFileSync('one/01-2A-0200.guess.ptp'),
  });
  await owner.open('two.wav', 'Add another recording…');
  await owner.sees('#rescue-messages', WHOLE);
  assert.equal(await page.locator('#records > li').count(), 1);
  await owner.sees(card(1), 'from 2 copies');
  await owner.savesAs('good/01-2A-0200.ptp', 'Save', card(1));
  await owner.press('Measure it');
  await owner.sees('#takes', 'dropouts');
  await owner.looks('mended');
});

await check('long work can be stopped, and keeps what it has read', async (owner, page) => {
  makeTape();
  sh(
    'sox -n -r 44100 -b 16 noise.wav synth 60 whitenoise repeat 4; sox good.wav noise.wav long.wav',
  );
  // The page is quicker to press Stop than we could be.
  await page.evaluate(() => {
    const [records, stop] = ['#records', '#tape-stop'].map((id) => document.querySelector(id));
    new MutationObserver(() => stop.click()).observe(records, { childList: true });
  });
  await rescue(owner, 'long.wav');
  await owner.sees('#rescue-messages .error', 'the rest of the tape has not been read');
  assert.ok(await page.isHidden('#tape-busy'));
  await owner.savesAs('good/01-2A-0200.ptp', 'Save', card(1));
});

await check(
  'the line input is recorded, and not lost without a question',
  async (owner, page) => {
    await owner.visit('Rescue a tape');
    await owner.press('Record from the line input');
    await owner.sees('#level-word', 'good level');
    await page.waitForSelector('.side .good');
    await owner.looks('recording');
    const questions = [];
    page.on('dialog', (dialog) => (questions.push(dialog.type()), dialog.dismiss()));
    await page.evaluate(() => location.reload());
    await owner.press('Stop and read it');
    await owner.savesAs('good/01-2A-0200.ptp', 'Save', '.record.good');
    await owner.press('Remove', '#takes');
    writeFileSync('heard.wav', (await owner.saves('Save the recording')).bytes);
    assert.match(sh('ksa-tape list heard.wav || :'), /2A +0200-023F +64 +good/);
    await owner.press('Remove', '#takes');
    await page.waitForSelector('#no-takes');
    assert.deepEqual(questions, ['beforeunload', 'confirm']);
  },
  () => {
    makeTape();
    return [
      '--use-fake-device-for-media-stream',
      '--use-fake-ui-for-media-stream',
      `--use-file-for-fake-audio-capture=${process.cwd()}/good.wav`,
    ];
  },
);

finish();
