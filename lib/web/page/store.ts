// What survives a reload, in IndexedDB. Version 1 has one table of { stamp, value } under the keys
// "settings", "file/NAME" and "rom/MACHINE/NAME"; workspace.ts has the types of the values.
import { complain, errorOf, stakes } from './dom';

const VERSION = 1;
const TABLE = 'entries';

interface Entry {
  stamp: string; // which tab wrote it, and when
  value: unknown;
}

const tab = `${Math.random()}:`;
const unkept = new Set<string>();
let writes = 0;

stakes.push(() => writes > 0 || [...unkept].some((key) => key !== 'settings'));

function report(error: unknown): void {
  const causes: Record<string, string> = {
    QuotaExceededError: "the browser's store is full",
    VersionError: 'the store belongs to a newer ksa65, and is left as it is',
  };
  const cause = causes[(error as Error | null)?.name ?? ''] ?? 'the browser forbids its store';
  complain([errorOf(`${cause}, so changes will be lost when this page closes; save your files`)]);
}

function result<Type>(request: IDBRequest<Type>): Promise<Type> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error());
  });
}

async function open(): Promise<[IDBDatabase, Map<string, Entry>]> {
  const request = indexedDB.open('ksa65', VERSION);
  request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
  const opened = await result(request);
  opened.onversionchange = () => opened.close();
  const table = opened.transaction(TABLE).objectStore(TABLE);
  const [keys, entries] = await Promise.all([result(table.getAllKeys()), result(table.getAll())]);
  return [opened, new Map(keys.map((key, at) => [key as string, entries[at] as Entry]))];
}

const [database, loaded] = await open().catch((error: unknown) => {
  report(error);
  return [undefined, new Map<string, Entry>()] as const;
});

// As it was when the page opened, by what follows the prefix in each key.
export function stored<Value>(prefix: string): [string, Value][] {
  return [...loaded]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, { value }]) => [key.slice(prefix.length), value as Value]);
}

// Another tab's version of a file is moved aside, and not overwritten.
function write(table: IDBObjectStore, key: string, value: unknown, old?: Entry): void {
  const stamp = `${tab}${performance.now()}`;
  const isForeign = old && !old.stamp.startsWith(tab) && old.stamp !== loaded.get(key)?.stamp;
  if (isForeign && key.startsWith('file/')) {
    const aside = key.replace(/(\.[^./]*)?$/, `-other-tab-${Date.now()}$1`);
    table.put(old, aside);
    const text =
      `another tab changed this file; its version is kept as ${aside.slice(5)}, ` +
      'which a reload shows';
    complain([{ severity: 'warning', file: key.slice(5), text }]);
  }
  if (value === undefined) table.delete(key);
  else table.put({ stamp, value } satisfies Entry, key);
}

// No value removes the key. It gives false, and has reported why, if the store is there and fails.
export function keep(key: string, value?: unknown): Promise<boolean> {
  writes++;
  return new Promise((resolve, reject) => {
    if (!database) throw new Error();
    const transaction = database.transaction(TABLE, 'readwrite');
    const table = transaction.objectStore(TABLE);
    const old = table.get(key);
    old.onsuccess = () => write(table, key, value, old.result as Entry | undefined);
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error());
  })
    .then(
      () => (unkept.delete(key), true),
      (error: unknown) => {
        if (database && !unkept.size) report(error);
        unkept.add(key);
        return !database;
      },
    )
    .finally(() => writes--);
}
