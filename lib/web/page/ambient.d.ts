// The little that we use of emscripten's module, and of the scopes of workers and worklets.

declare module 'engine' {
  interface FileNode {
    usedBytes: number;
    stream_ops: {
      read(stream: unknown, heap: Int8Array, at: number, size: number, position: number): number;
    };
  }

  export interface FileSystem {
    ErrnoError: new (code: number) => Error;
    ignorePermissions: boolean;
    mkdirTree(path: string): void;
    chdir(path: string): void;
    create(path: string): FileNode;
    readFile(path: string): Uint8Array<ArrayBuffer>;
    rename: (from: string, to: string) => void;
  }

  export default function (settings: object): Promise<{
    FS: FileSystem;
    callMain(words: string[]): void;
  }>;
}

declare class AudioWorkletProcessor {
  port: MessagePort;
}

declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;
