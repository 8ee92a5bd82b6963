// Sound that only the browser can get at: the line input, and a phone's recordings. Both become
// WAV, which the engine then reads as any other.
import { asset } from './assets';
import { encodeText } from './dom';

const CONVERTED_RATE = 44100;
const FRAMES_IN_PIECE = 1 << 18;
const LONGEST_HARMLESS_LOSS = 0.25;
const RAW = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

// The samples are kept as blobs, which a browser may move to disk.
class Wave {
  private readonly pieces: Blob[] = [];
  private readonly fresh: Int16Array<ArrayBuffer>[] = [];

  constructor(
    readonly rate: number,
    readonly channels: number,
  ) {}

  add(frames: Float32Array): void {
    const clipped = frames.map((each) => Math.round(Math.max(-1, Math.min(1, each)) * 32767));
    if (this.fresh.push(new Int16Array(clipped)) * frames.length >= FRAMES_IN_PIECE)
      this.pieces.push(new Blob(this.fresh.splice(0)));
  }

  blob(): Blob {
    const samples = new Blob([...this.pieces, ...this.fresh]);
    const { rate, channels } = this;
    const [riff, wave, data] = ['RIFF', 'WAVEfmt ', 'data'].map(encodeText);
    const format = [
      16,
      1 | (channels << 16),
      rate,
      2 * channels * rate,
      (2 * channels) | (16 << 16),
    ];
    return new Blob([
      riff,
      Uint32Array.of(36 + samples.size),
      wave,
      Uint32Array.from(format),
      data,
      Uint32Array.of(samples.size),
      samples,
    ] as BlobPart[]);
  }
}

function statedSeconds(file: Blob): Promise<number> {
  const probe = new Audio(URL.createObjectURL(file));
  return new Promise<number>((resolve) => {
    probe.onloadedmetadata = probe.onerror = () => resolve(probe.duration);
  }).finally(() => URL.revokeObjectURL(probe.src));
}

// A browser decodes what it can of a damaged file and says nothing, so the length is checked.
export async function convert(name: string, file: Blob): Promise<Blob> {
  const sound = await new OfflineAudioContext(1, 1, CONVERTED_RATE)
    .decodeAudioData(await file.arrayBuffer())
    .catch(() => {
      throw new Error(
        `this browser cannot read ${name} as sound: it may be damaged, or too ` +
          'long; an audio editor can save it as WAV',
      );
    });
  const lost = (await statedSeconds(file)) - sound.duration;
  if (isFinite(lost) && lost > LONGEST_HARMLESS_LOSS)
    throw new Error(
      `${name} is cut short or damaged: it lacks ${lost.toFixed(1)} s of the sound ` +
        'that its header promises; copy it again, or let an audio editor save the rest as WAV',
    );
  const channels = Array.from({ length: sound.numberOfChannels }, (_, at) =>
    sound.getChannelData(at),
  );
  const wave = new Wave(sound.sampleRate, channels.length);
  for (let start = 0; start < sound.length; start += FRAMES_IN_PIECE) {
    const frames = new Float32Array(
      Math.min(FRAMES_IN_PIECE, sound.length - start) * wave.channels,
    );
    for (let at = 0; at < frames.length; at++)
      frames[at] = channels[at % wave.channels]?.[start + Math.floor(at / wave.channels)] ?? 0;
    wave.add(frames);
    await new Promise((resolve) => setTimeout(resolve));
  }
  return wave.blob();
}

export interface Capture {
  rate: number;
  channels: number;
  onFrames?: (frames: Float32Array<ArrayBuffer>) => void;
  onEnd?: () => void; // as when it is unplugged
  finish(): Blob;
}

export async function capture(deviceId: string): Promise<Capture> {
  if (!navigator.mediaDevices)
    throw new Error('a browser records only for a page that is a file, or comes by https');
  const audio = { ...RAW, channelCount: 2, ...(deviceId ? { deviceId: { exact: deviceId } } : {}) };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error: Error) => {
    throw new Error(
      'cannot record; plug in the input, and allow this page to use the ' +
        `microphone (${error.message})`,
    );
  });
  const track = stream.getAudioTracks()[0] as MediaStreamTrack;
  const got = track.getSettings();
  if (got.echoCancellation || got.noiseSuppression || got.autoGainControl) {
    track.stop();
    throw new Error(
      'this browser will not turn off its voice processing, which spoils a tape; ' +
        'record with an audio editor, and open the file here',
    );
  }
  const context = new AudioContext();
  const wave = new Wave(context.sampleRate, got.channelCount === 1 ? 1 : 2);
  // A page that is a file may load a worklet from no other kind of address.
  const script = encodeURIComponent(await asset('worklet').text());
  await context.audioWorklet.addModule(`data:text/javascript,${script}`);
  const node = new AudioWorkletNode(context, 'capture', {
    numberOfOutputs: 0,
    channelCount: wave.channels,
    channelCountMode: 'explicit',
  });
  const wakeful = navigator.wakeLock?.request().catch(() => undefined);
  const taking: Capture = {
    rate: wave.rate,
    channels: wave.channels,
    finish() {
      node.port.onmessage = null;
      track.stop();
      void context.close();
      void wakeful?.then((lock) => lock?.release());
      return wave.blob();
    },
  };
  node.port.onmessage = ({ data }: MessageEvent<Float32Array<ArrayBuffer>>) => {
    wave.add(data);
    taking.onFrames?.(data);
  };
  track.onended = () => taking.onEnd?.();
  context.createMediaStreamSource(stream).connect(node);
  void context.resume();
  return taking;
}
