// The page against ksa-tape on a side of 45 minutes, and its simulator against the board. Times are
// by the clock, and the least of three runs. Memory is the peak resident size of the page's
// process, as Linux tells it, which includes Chromium's own share.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { launch, Owner, sh } from '../lib/web/browser.mjs';

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function withPage(work) {
  const browser = await launch();
  const page = await browser.newPage();
  page.setDefaultTimeout(600000);
  const owner = new Owner(page);
  await owner.arrive();
  const result = await work(owner, page);
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const peaks = processInfo
    .filter(({ type }) => type === 'renderer')
    .map(
      ({ id }) =>
        (/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] * 1024) / 1e6,
    );
  await browser.close();
  return [result, Math.max(...peaks)];
}

async function decoding(title, recording) {
  const runs = [];
  for (let count = 0; count < 3; count++) {
    const native = await seconds(() => sh(`rm -rf out; ksa-tape decode -d out ${recording}`));
    runs.push([
      native,
      ...(await withPage(async (owner) => {
        await owner.visit('Rescue a tape');
        const time = await seconds(async () => {
          await owner.open(recording, 'Open a recording…');
          await owner.sees('#rescue-messages', 'Every record was read whole');
        });
        await owner.savesAs('out/03-03-2000.ptp', 'Save');
        return time;
      })),
    ]);
  }
  const [native, page] = [0, 1].map((at) => Math.min(...runs.map((run) => run[at])));
  console.log(
    `${title}: page ${page.toFixed(2)} s, ksa-tape ${native.toFixed(2)} s: ` +
      `ratio ${(page / native).toFixed(2)} (goal at most 4); ` +
      `${Math.max(...runs.map((run) => run[2])).toFixed(0)} MB (goal at most 300)`,
  );
}

async function speed(owner, page, factor) {
  await page.selectOption('#speed', factor);
  await owner.press('Run');
  await owner.sees('#elapsed', /[1-9]/);
  const elapsed = async () => parseFloat(await page.textContent('#elapsed'));
  const before = await elapsed();
  const time = await seconds(() => page.waitForTimeout(10000));
  const ratio = ((await elapsed()) - before) / time;
  await owner.press('Stop');
  await owner.sees('#state', 'Off');
  return ratio.toFixed(2);
}

const folder = mkdtempSync(`${tmpdir()}/ksa-`);
process.chdir(folder);
try {
  let state = 1;
  writeFileSync(
    'data.bin',
    Buffer.from(Array.from({ length: 7510 }, () => (state = (state * 75 + 74) % 65537))),
  );
  sh(`ksa-ld -o data.ptp data.bin@2000; ksa-tape encode -o clean.wav data.ptp data.ptp data.ptp
    sox -R clean.wav noise.wav synth whitenoise
    sox -R -m -v 0.6 clean.wav -v 0.3 noise.wav worn.wav`);
  assert.equal(Math.round(sh('soxi -D clean.wav') / 60), 45);
  await decoding('45 minutes, clean', 'clean.wav');
  await decoding('45 minutes, noisy', 'worn.wav');
  await withPage(async (owner, page) => {
    await owner.example('vmtst.asm');
    console.log(
      `VMTST: ${await speed(owner, page, '1')} of the board's speed (goal 1), ` +
        `and flat out ${await speed(owner, page, '1000')}`,
    );
  });
} finally {
  rmSync(folder, { recursive: true });
}
