// Hands the line input to the page, as blocks of interleaved frames.
const FRAMES = 2048;

class Capture extends AudioWorkletProcessor {
  private block: number[] = [];

  process([channels = []]: Float32Array[][]): boolean {
    for (let frame = 0; frame < (channels[0]?.length ?? 0); frame++)
      for (const channel of channels) this.block.push(channel[frame] ?? 0);
    if (channels.length && this.block.length >= FRAMES * channels.length)
      this.port.postMessage(Float32Array.from(this.block.splice(0)));
    return true;
  }
}

registerProcessor('capture', Capture);
