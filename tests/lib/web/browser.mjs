// Imported by each test of the page, which it opens as a file in Chromium. A case gets a new
// browser and an empty folder, with the commands on the PATH to make its files and to compare with.
// KSA_CASES picks cases by a part of their names; KSA_PICTURES is a folder for screenshots.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { pathToFileURL } from 'node:url';

const { KSA_SOURCE, KSA_BUILD, KSA_CASES = '', KSA_PICTURES, CHROMIUM } = process.env;
const { chromium } = createRequire(`${KSA_SOURCE}/lib/web/`)('playwright-core');
process.env.PATH = `${KSA_BUILD}:${process.env.PATH}`;

export const PAGE = pathToFileURL(`${KSA_BUILD}/ksa65.html`).href;
export const EXAMPLES = `${KSA_SOURCE}/asm/examples`;
const WIDE = { width: 1366, height: 850 };
const PHONE = { width: 360, height: 740 };
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function sh(script) {
  return execFileSync('sh', ['-ec', script], { encoding: 'utf8', stdio: 'pipe' });
}

export function launch(flags = []) {
  const executablePath = CHROMIUM ?? sh('command -v chromium').trim();
  return chromium.launch({ executablePath, args: [...QUIET, ...flags] });
}

export class Owner {
  constructor(page) {
    this.page = page;
  }

  async arrive() {
    await this.page.goto(PAGE);
    await this.page.waitForSelector('body.ready');
  }

  press(name, within = 'body') {
    return this.page.locator(within).getByRole('button', { name, exact: true }).last().click();
  }

  visit(name) {
    return this.page.getByRole('tab', { name }).click();
  }

  async open(files, label = 'Open…') {
    const chooser = this.page.waitForEvent('filechooser');
    await this.press(label);
    await (await chooser).setFiles(files);
  }

  async choose(machine, ...boards) {
    await this.page.click('#choose-machine');
    await this.page.selectOption('#machine', machine);
    for (const board of boards) {
      await this.page.selectOption('#new-board', board);
      await this.press('Add it');
    }
    await this.press('Done');
  }

  async example(name) {
    await this.page.locator('#show-examples:visible, #first-example:visible').click();
    await this.press(name);
    await this.sees('#messages', `${name} is ready`);
  }

  async sees(selector, text) {
    await this.page.locator(selector).filter({ hasText: text }).first().waitFor();
  }

  text(selector) {
    return this.page.locator(selector).innerText();
  }

  // The name and the bytes of what a button saves.
  async saves(name, within) {
    const coming = this.page.waitForEvent('download');
    await this.press(name, within);
    const download = await coming;
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async savesAs(file, name, within) {
    const { bytes } = await this.saves(name, within);
    assert.ok(bytes.equals(readFileSync(file)), `'${name}' gives other bytes than ${file}`);
  }

  // The screen as it stands must fit both widths.
  async looks(title) {
    for (const size of [PHONE, WIDE]) {
      await this.page.setViewportSize(size);
      await this.page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
      const path = `${KSA_PICTURES}/${title}-${size.width}.png`;
      if (KSA_PICTURES) await this.page.screenshot({ path, fullPage: true });
    }
  }
}

let count = 0;

// `prepare` makes files before the browser starts, and may return flags for it.
export async function check(name, body, prepare) {
  if (!name.includes(KSA_CASES)) return;
  const folder = mkdtempSync(`${tmpdir()}/ksa-`);
  let browser, page;
  process.chdir(folder);
  try {
    browser = await launch(prepare?.());
    const context = await browser.newContext({ viewport: WIDE });
    context.setDefaultTimeout(Number(process.env.KSA_PATIENCE ?? 90) * 1000);
    const faults = [];
    context.on(
      'request',
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url() === PAGE || faults.push(request.url()),
    );
    context.on(
      'console',
      (line) => /Security Policy/.test(line.text()) && faults.push(line.text()),
    );
    context.on('weberror', (event) => event.error().name === 'Error' || faults.push(event.error()));
    page = await context.newPage();
    const owner = new Owner(page);
    await owner.arrive();
    await body(owner, page);
    assert.deepEqual(faults, []);
    console.log(`ok ${++count} - ${name}`);
  } catch (error) {
    const shown = await page
      ?.locator('#news, .messages:visible')
      .allInnerTexts()
      .catch(() => []);
    console.log(`not ok ${++count} - ${name}`);
    console.log(`${error.stack}\n${shown?.join('\n')}`.replace(/^/gm, '# '));
  } finally {
    await browser?.close();
    rmSync(folder, { recursive: true });
  }
}

export function finish() {
  console.log(`1..${count}`);
}
