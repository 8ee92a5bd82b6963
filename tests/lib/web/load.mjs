// Loading a board from the page. Its serial port is a stand-in for the browser's, joined to a
// pseudo-terminal behind which is our model of the monitors.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { check, EXAMPLES, finish, sh } from './browser.mjs';

const MODEL = `${process.env.KSA_BUILD}/tests/tape/serial/pty_board`;
const RELAY = `stty -F "$2" raw -echo cstopb "$0"; exec 3<>"$2"; cat <&3 & cat >&3; kill $!`;

function fitSerialPort() {
  const port = {
    async open({ baudRate, stopBits }) {
      await window.openLine(stopBits === 2 ? baudRate : 300);
      port.readable = new ReadableStream({ start: (stream) => (window.line = stream) });
      const renew = () =>
        void (port.writable = new WritableStream({
          write: (bytes) => window.writeLine([...bytes]),
          abort: renew,
        }));
      renew();
    },
    async close() {
      if (port.readable?.locked || port.writable?.locked) throw new TypeError('locked');
      window.line = undefined;
      await window.closeLine();
    },
  };
  window.unplug = () => {
    port.readable = null;
    window.line.error(new DOMException('gone', 'NetworkError'));
    window.line = undefined;
  };
  navigator.serial.requestPort = async () => port;
}

// Returns a wait for the port's closing, after which the model has left `memory` and `facts`.
async function connect(page, ...model) {
  let board, closed;
  const closing = new Promise((resolve) => (closed = resolve));
  await page.exposeFunction('openLine', (baud) => {
    board = spawn(MODEL, [...model, 'sh', '-c', RELAY, String(baud)]);
    board.stdout.on('data', (bytes) =>
      page
        .evaluate((all) => window.line?.enqueue(Uint8Array.from(all)), [...bytes])
        .catch(() => {}),
    );
  });
  await page.exposeFunction('writeLine', (bytes) => void board.stdin.write(Buffer.from(bytes)));
  await page.exposeFunction('closeLine', async () => {
    board.stdin.end();
    closed(await once(board, 'exit'));
  });
  await page.evaluate(fitSerialPort);
  return () => closing;
}

async function openProgram(owner, machine) {
  writeFileSync('data.bin', Buffer.from(Array.from({ length: 60 }, (_, at) => at * 37 + 11)));
  sh('ksa-ld --entry 204 -o data.hex data.bin@200');
  await owner.choose(machine);
  await owner.open('data.hex');
  await owner.press('Load a board', '#news');
}

await check('a tape is that of ksa-tape, with its keys, and plays', async (owner, page) => {
  await owner.example('vmtst.asm');
  await owner.visit('Load a board');
  for (const machine of ['kim1', 'aim65', 'sym1']) {
    await owner.choose(machine);
    const sheet = sh(`ksa-tape encode --machine ${machine} --board k1008@2000 -o a.wav \
      ${EXAMPLES}/vmtst.asm`);
    await owner.sees('#sheet', sheet.split('\n')[0]);
    assert.equal(await page.textContent('#sheet'), sheet.replace(/[[\]]/g, ''));
    await owner.savesAs('a.wav', 'Save as WAV');
  }
  await page.fill('#label', '2A');
  await page.fill('#tapet1', '40');
  await page.fill('#tapet2', '70');
  await page.keyboard.press('Enter');
  const sheet = sh(`ksa-tape encode --machine sym1 --board k1008@2000 --id 2A --tapet1 40 \
    --tapet2 70 -o a.wav ${EXAMPLES}/vmtst.asm`);
  await owner.sees('#sheet', /TAPET1 40.*HSBDRY.*/.exec(sheet)[0]);
  await owner.savesAs('a.wav', 'Save as WAV');
  await owner.press('Play from the start');
  await page.waitForFunction(() => document.querySelector('#player').currentTime > 0.2);
  await owner.looks('load');
  await page.fill('#tapet1', 'zz');
  await page.keyboard.press('Enter');
  await owner.sees('#tape-messages', 'takes a hex number');
  assert.ok(await page.isDisabled('#play'));
  assert.ok(await page.evaluate(() => document.querySelector('#player').paused));
});

await check("BASIC and an editor's text go on tape as they are", async (owner, page) => {
  writeFileSync('game.bas', '10 PRINT "HI"\r\n20 GOTO 10\r\n');
  writeFileSync('text.rae', '0010 .BA $200\n0020 LDA #1\n0030 .EN\n');
  sh(`ksa-tape encode --machine sym1 -o bas.wav game.bas
    ksa-tape encode --machine sym1 -o rae.wav text.rae`);
  await owner.choose('sym1');
  await owner.open('game.bas');
  await owner.press('Load a board', '#news');
  await owner.sees('#sheet', 'into BASIC');
  await owner.savesAs('bas.wav', 'Save as WAV');
  await owner.open('text.rae');
  await owner.press('Load a board', '#news');
  await page.check('#as-text');
  await owner.sees('#sheet', 'into RAE');
  await owner.savesAs('rae.wav', 'Save as WAV');
});

for (const machine of ['kim1', 'sym1', 'aim65'])
  await check(`a program is sent to the ${machine}, and started`, async (owner, page) => {
    const closed = await connect(page, machine);
    await openProgram(owner, machine);
    await page.selectOption('#baud', '2400');
    await page.check('#then-run');
    await owner.press('Send');
    await closed();
    assert.deepEqual(readFileSync('memory').subarray(0x200, 0x23c), readFileSync('data.bin'));
    assert.match(readFileSync('facts', 'utf8'), /running 0204/);
    await owner.sees('#cable-log', /read back/i);
    assert.equal(await page.locator('#cable-messages .error').count(), 0);
  });

await check('the page is the terminal of a board', async (owner, page) => {
  const closed = await connect(page, 'kim');
  await openProgram(owner, 'kim1');
  await page.check('#then-run');
  await page.check('#then-terminal');
  await owner.press('Send');
  await page.locator('#line-terminal textarea').pressSequentially('x');
  await owner.sees('#line-terminal', '[78]');
  await owner.looks('cable');
  await owner.press('Stop', '#load');
  await closed();
  assert.equal(await page.locator('#cable-messages .error').count(), 0);
});

await check("a board's memory is received", async (owner, page) => {
  await connect(page, 'sym');
  await openProgram(owner, 'sym1');
  writeFileSync('preset', Buffer.concat([Buffer.alloc(0x200), readFileSync('data.bin')]));
  sh(`${MODEL} sym ksa-tape receive --machine sym1 --range 200-23B -o a.ptp`);
  await page.fill('#range', '200-23B');
  await owner.press('Receive');
  await owner.sees('#news', 'received.ptp is a memory image');
  await owner.savesAs('a.ptp', 'Save');
});

for (const fault of ['lose-record=2', 'garble=60'])
  await check(`with the fault ${fault}, the error is that of ksa-tape`, async (owner, page) => {
    const closed = await connect(page, 'kim', fault);
    await openProgram(owner, 'kim1');
    const said = sh(`! ${MODEL} kim ${fault} ksa-tape send --machine kim1 data.hex 2>&1`);
    await owner.press('Send');
    // How much of a garbled answer is quoted depends on when it arrives.
    await owner.sees('#cable-messages .error', /error: ([^"\n]*)/.exec(said)[1]);
    await closed();
    assert.doesNotMatch(await page.textContent('#cable-log'), /read back the same/);
  });

await check('an adapter that is unplugged is an error', async (owner, page) => {
  const closed = await connect(page, 'kim');
  await openProgram(owner, 'kim1');
  await page.evaluate(() => {
    const write = window.writeLine;
    let count = 0;
    window.writeLine = (bytes) => (++count === 30 ? window.unplug() : write(bytes));
  });
  await owner.press('Send');
  await owner.sees('#cable-messages .error', 'went away');
  await closed();
});

await check('a browser without Web Serial says so', async (owner, page) => {
  await page.addInitScript(() => delete Navigator.prototype.serial);
  await owner.arrive();
  await owner.visit('Load a board');
  await owner.sees('#no-serial', 'cannot use a serial port');
  assert.ok(await page.isHidden('#send'));
  sh('ksa-tape calibrate --machine kim1 -o a.wav');
  await owner.savesAs('a.wav', 'Save as WAV');
});

finish();
