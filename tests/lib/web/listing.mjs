// Rescuing a printed listing on the page.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { check, finish, sh } from './browser.mjs';

const SURE = 'Every byte is sure';

function print(script) {
  sh(`. "$KSA_SOURCE/tests/asm/listing/press.sh"
    page() { text=$1 picture=$2; shift 2; print_page $text $picture DejaVu-Sans-Mono 28 "$@"; }
    program 60; lay_out book >book.txt; ${script}`);
}

await check('pictures and a PDF give the bytes of ksa-as', async (owner, page) => {
  print(`sed 30q book.txt >one.txt; sed 1,30d book.txt >two.txt; page one.txt p9.png
    page two.txt p10.jpg; page two.txt p10.png; convert -size 900x900 xc:white blank.png
    for each in blank p9 p10; do
      printf '<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="1500">%s</svg>' \
        "<image href='$each.png' $(identify -format "width='%w' height='%h'" $each.png)/>" >$each.svg
    done
    rsvg-convert -f pdf -o book.pdf blank.svg blank.svg blank.svg p9.svg p10.svg
    ksa-as --best-guess out.ptp p9.png p10.jpg; cmp out.ptp good.ptp`);
  await owner.visit('Rescue a listing');
  await owner.looks('no-pages');
  await owner.open(['p10.jpg', 'p9.png']);
  await owner.press('Rescue the listing');
  await owner.sees('#listing-result', SURE);
  await owner.savesAs('good.ptp', 'Save', '#scan');
  await owner.press('Start another listing');
  await owner.open('book.pdf', 'Add pages…');
  await page.fill('#scans input', '4-9');
  await owner.press('Read the listing');
  await owner.sees('#news', 'has pages 1 to 5');
  await owner.press('Close', '#news');
  await page.fill('#scans input', '3-5');
  await owner.press('Find the pages that have one');
  await owner.sees('#contents', 'page 4');
  await page.fill('#scans input', '4-5');
  await owner.press('Read the listing');
  await owner.sees('#listing-result', SURE);
  await owner.savesAs('good.ptp', 'Save', '#scan');
  await owner.looks('listing');
  await owner.press('Show as source', '#scan');
  await owner.sees('#messages', 'book.asm is ready');
});

await check('a damaged JPEG or PDF does not pass for a shorter listing', async (owner, page) => {
  print(`page book.txt whole.jpg; head -c $(($(wc -c <whole.jpg) * 7 / 10)) whole.jpg >cut.jpg`);
  const [width, height] = sh('identify -format "%w %h" whole.jpg').split(' ');
  const whole = readFileSync('whole.jpg');
  const jpeg = Buffer.concat([readFileSync('cut.jpg'), whole.subarray(-2)]);
  const drawing = `${width} 0 0 ${height} 0 0 cm /P Do`;
  writeFileSync(
    'cut.pdf',
    `%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 ${width} ${height}]/Contents 4 0 R
/Resources<</XObject<</P 5 0 R>>>>>> endobj
4 0 obj <</Length ${drawing.length}>> stream\n${drawing}\nendstream endobj
5 0 obj <</Subtype/Image/Width ${width}/Height ${height}/ColorSpace/DeviceGray/BitsPerComponent 8
/Filter/DCTDecode/Length ${jpeg.length}>> stream\n${jpeg.toString('latin1')}\nendstream endobj
trailer <</Root 1 0 R>>\n`,
    'latin1',
  );
  await owner.visit('Rescue a listing');
  for (const name of ['cut.jpg', 'cut.pdf']) {
    await owner.open(name, 'Add pages…');
    await owner.sees('#news .error', name);
    assert.equal(await page.textContent('#listing-result'), '');
  }
});

await check('doubtful bytes are corrected beside the print', async (owner, page) => {
  print(`cut -c1-13 book.txt |
      awk 'NF > 2 && ++count == 9 { print >"lost.txt"; $3 = "##" } 1' >bare.txt
    page bare.txt page.png; ! ksa-as --best-guess guess.ptp page.png`);
  const [address, ...bytes] = readFileSync('lost.txt', 'utf8').trim().split(/ +/);
  await owner.visit('Rescue a listing');
  await owner.open('page.png', 'Add pages…');
  await owner.sees('#listing-result', 'only a best guess');
  assert.deepEqual(await page.locator('#listing-result button').allTextContents(), [
    'Save the best guess',
    'Save its flaws',
  ]);
  assert.deepEqual(await owner.saves('Save the best guess'), {
    name: 'page.guess.ptp',
    bytes: readFileSync('guess.ptp'),
  });
  await page.waitForFunction(() => document.querySelector('#proofs img').naturalWidth > 0);
  for (const tick of await page.locator('#proofs [type=checkbox]').all()) await tick.check();
  await page.getByLabel(`Line for ${address}`).fill(`${address}: ${bytes.join(' ')}`);
  await owner.looks('proofs');
  await owner.press('Read it again with my corrections');
  await owner.sees('#listing-result', SURE);
  await owner.savesAs('good.ptp', 'Save', '#scan');
});

finish();
