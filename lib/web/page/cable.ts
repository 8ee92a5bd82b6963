// Web Serial as the port of ksa-tape's send and receive, which keep the pace themselves.
import { Job, type Listeners } from './engine';
import type { Bytes, Files } from './protocol';

export const hasSerial = 'serial' in navigator;

let port: SerialPort | undefined;

// False if the owner chose none.
export async function choosePort(isAfresh: boolean): Promise<boolean> {
  try {
    if (isAfresh || !port) port = await navigator.serial.requestPort();
    return true;
  } catch (error) {
    if ((error as Error).name === 'NotFoundError') return false;
    throw error;
  }
}

// The job's outcome is to be followed by `closed`, before the port is used again.
export async function converse(
  words: string[],
  files: Files,
  baud: string,
  listeners: Listeners,
): Promise<{ job: Job; closed: Promise<void> }> {
  const line = port as SerialPort;
  try {
    await line.open({ baudRate: Number(baud), stopBits: 2, bufferSize: 1 << 16 });
  } catch (error) {
    port = undefined;
    throw new Error(
      'cannot open the serial port; close any terminal program, and see that the ' +
        `adapter is plugged in (${(error as Error).message})`,
    );
  }
  let writer = line.writable?.getWriter();
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let isOver = false;
  let writing = Promise.resolve();
  const gone = (): void => job.send('serial', null);
  const queue = (work: () => Promise<void> | undefined): void => {
    writing = writing.then(work).catch(gone);
  };
  const job = new Job(['ksa-tape', ...words, '--port', 'the port', '--baud', baud], files, {
    ...listeners,
    serial: (bytes) => queue(() => writer?.write(bytes)),
    cancel: () =>
      queue(async () => {
        await writer?.abort();
        writer?.releaseLock();
        writer = line.writable?.getWriter();
      }),
  });

  // A monitor that is finding the rate sends broken characters. Each ends one stream, and the port
  // then has another. It has none once it is unplugged.
  async function read(): Promise<void> {
    while (line.readable && !isOver) {
      reader = line.readable.getReader();
      try {
        for (let piece; !(piece = await reader.read()).done;)
          job.send('serial', piece.value as Bytes);
        break;
      } catch {
        continue;
      } finally {
        reader.releaseLock();
      }
    }
    gone();
  }

  const reading = read();
  const closed = job.outcome.then(async () => {
    isOver = true;
    await writing;
    await Promise.allSettled([reader?.cancel(), writer?.close(), reading]);
    writer?.releaseLock();
    await line.close().catch(() => (port = undefined));
  });
  return { job, closed };
}
