// Pages as the PNG pictures that the engine reads. The browser draws a JPEG, and PDF.js a PDF.
import * as pdf from 'pdfjs-dist/legacy/build/pdf.mjs';
import { scriptAddress } from './assets';
import { bytesIn, decodeText, stemOf } from './dom';

// In pixels, for a page's longer side, as the commands ask of pdftoppm.
const PAGE_SIDE = 3600;

export interface Scan {
  name: string;
  blob: Blob;
  document?: pdf.PDFDocumentProxy;
  pages: string; // of the document, as "8-9"
}

const starts = async (blob: Blob, signature: string): Promise<boolean> =>
  decodeText(await bytesIn(blob.slice(0, signature.length))) === signature;

async function draw(
  width: number,
  height: number,
  paint: (on: CanvasRenderingContext2D) => unknown,
): Promise<Blob> {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  await paint(canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  canvas.width = 0;
  if (!png) throw new Error('it is too large for this browser');
  return png;
}

let worker: pdf.PDFWorker | undefined;
let damage: string | undefined;

// PDF.js draws what it can of a damaged picture, and only logs a warning; bundle.ts has those sent.
async function startWorker(): Promise<pdf.PDFWorker> {
  const port = new Worker(await scriptAddress('pdf'));
  port.addEventListener('message', ({ data }: MessageEvent<{ warning?: string }>) => {
    if (/image|jpeg|jpx|jbig2|ccitt|flate|stream/i.test(data.warning ?? ''))
      damage ??= data.warning;
  });
  return pdf.PDFWorker.fromPort({ port }) as pdf.PDFWorker;
}

export async function openScan(name: string, blob: Blob): Promise<Scan> {
  try {
    if (await starts(blob, '%PDF-')) {
      worker ??= await startWorker();
      const document = await pdf.getDocument({
        data: await blob.arrayBuffer(),
        worker,
        isEvalSupported: false,
        stopAtErrors: true,
      }).promise;
      return { name, blob, document, pages: `1-${document.numPages}` };
    }
    if (new Uint16Array(await blob.slice(0, 2).arrayBuffer())[0] !== 0xd8ff)
      return { name, blob, pages: '' };
    const bitmap = await createImageBitmap(blob);
    const png = await draw(bitmap.width, bitmap.height, (on) => on.drawImage(bitmap, 0, 0));
    return { name, blob: png, pages: '' };
  } catch (error) {
    throw new Error(`cannot read ${name}: ${(error as Error).message}`);
  }
}

export function pageNumbers({ name, document, pages }: Scan): number[] {
  if (!document) return [0];
  return pages.split(',').flatMap((range) => {
    const [first = 0, last = first] = /^ *\d+ *([-–] *\d+ *)?$/.test(range)
      ? range.split(/[-–]/).map(Number)
      : [];
    if (first < 1 || last < first || last > document.numPages)
      throw new Error(`${name} has pages 1 to ${document.numPages}, and no '${range.trim()}'`);
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  });
}

export async function pagePicture(scan: Scan, number: number): Promise<[string, Blob]> {
  if (!scan.document) return [scan.name, scan.blob];
  damage = undefined as string | undefined;
  const page = await scan.document.getPage(number);
  const { width, height } = page.getViewport({ scale: 1 });
  const viewport = page.getViewport({ scale: PAGE_SIDE / Math.max(width, height) });
  const png = await draw(viewport.width, viewport.height, (canvasContext) => {
    // PDF.js would enlarge a scan in blocks, which leaves more digits in doubt.
    canvasContext.imageSmoothingQuality = 'high';
    Object.defineProperty(canvasContext, 'imageSmoothingEnabled', { set() {} });
    // Drawn as for print, it goes on while the tab is out of sight.
    return page.render({ canvasContext, viewport, intent: 'print' }).promise;
  });
  page.cleanup();
  if (damage)
    throw new Error(`page ${number} of ${scan.name} is damaged; copy the file again (${damage})`);
  return [`${stemOf(scan.name)} page ${number}`, png];
}
