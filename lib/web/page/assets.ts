// The parts of the page that bundle.ts has packed into its one file.
import type { Bytes } from './protocol';

export const bytesOf = (base64: string): Bytes =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export function asset(name: string): Response {
  const packed = new Blob([bytesOf(document.getElementById(`asset-${name}`)?.textContent ?? '')]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream('gzip')));
}

export async function scriptAddress(name: string): Promise<string> {
  return URL.createObjectURL(new Blob([await asset(name).text()], { type: 'text/javascript' }));
}
