import type { Time } from '../../../shared/base/time.ts';
import type { Spot } from '../../../shared/document/positions.ts';
import { packBlock, unpackBlock } from '../../platform/bytes/block.ts';
import { ValueReader, ValueWriter } from '../../platform/bytes/packed-values.ts';

/** One item's values in one delivery. They lie in `bytes`, from `start` to `end`. */
export interface Sample {
  delivery: number;
  /** The number of its layout in its block. */
  slot: number;
  time: Time;
  bytes: Buffer;
  start: number;
  end: number;
  spot(): Spot;
}

/** Each number is written as its step from the one before, since the steps repeat. */
function writeSteps(writer: ValueWriter, numbers: number[]): void {
  let previous = 0;
  for (const number of numbers) {
    writer.write(number - previous);
    previous = number;
  }
}

function readSteps(reader: ValueReader, count: number): number[] {
  const numbers = new Array<number>(count);
  for (let index = 0, sum = 0; index < count; index++) {
    sum += reader.number();
    numbers[index] = sum;
  }
  return numbers;
}

const LAST_POSITION = /\[([1-9]\d*)\]$/;

function writeSpots(writer: ValueWriter, spots: Spot[]): void {
  const lines = spots.map(({ line }) => line);
  const columns = spots.map(({ column }) => column);
  let previous: string | undefined;
  const positions = spots.map(({ path }) => {
    const position = LAST_POSITION.exec(path.slice(-12));
    const stem = position ? path.slice(0, -position[0].length) : path;
    writer.write(stem === previous ? null : stem);
    previous = stem;
    return Number(position?.[1] ?? 0);
  });
  for (const numbers of [positions, lines, columns]) writeSteps(writer, numbers);
}

function readSpots(reader: ValueReader, count: number): Spot[] {
  let stem = '';
  const stems = Array.from({ length: count }, () => {
    stem = (reader.read() as string | null) ?? stem;
    return stem;
  });
  const [positions, lines, columns] = [readSteps(reader, count), readSteps(reader, count), readSteps(reader, count)];
  return stems.map((path, index) => ({
    line: lines[index] as number,
    column: columns[index] as number,
    path: positions[index] ? `${path}[${positions[index]}]` : path,
  }));
}

/** A frame holds the samples of one delivery in one block. Like is written beside like, which compresses best. */
function writeFrame(writer: ValueWriter, delivery: number, samples: Sample[]): void {
  const spots = new ValueWriter();
  writeSpots(
    spots,
    samples.map((sample) => sample.spot()),
  );
  for (const number of [delivery, samples.length, spots.length]) writer.write(number);
  writer.append(spots.bytes, 0, spots.length);
  for (const field of ['slot', 'time'] as const) {
    writeSteps(
      writer,
      samples.map((sample) => sample[field]),
    );
  }
  for (const { start, end } of samples) writer.write(end - start);
  for (const { bytes, start, end } of samples) writer.append(bytes, start, end);
}

export function packFrames(samples: Sample[]): Buffer {
  const writer = new ValueWriter();
  for (const [delivery, own] of Map.groupBy(samples, (sample) => sample.delivery)) writeFrame(writer, delivery, own);
  return packBlock(writer.bytes);
}

export const joinFrames = (packed: Uint8Array[]): Buffer => packBlock(Buffer.concat(packed.map(unpackBlock)));

/** Its columns are read at once, and a sample only when it is wanted. */
export interface Frame {
  delivery: number;
  slots: number[];
  times: Time[];
  sample(index: number): Sample;
}

function readFrame(reader: ValueReader, bytes: Buffer): Frame {
  const [delivery, count, spotBytes] = [reader.number(), reader.number(), reader.number()];
  const spotsAt = reader.at;
  reader.at += spotBytes;
  const [slots, times, ends] = [readSteps(reader, count), readSteps(reader, count), readSteps(reader, count)];
  const valuesAt = reader.at;
  reader.at += ends.at(-1) ?? 0;
  let spots: Spot[] | undefined;
  const sample = (index: number): Sample => ({
    delivery,
    slot: slots[index] as number,
    time: times[index] as Time,
    bytes,
    start: valuesAt + (index && (ends[index - 1] as number)),
    end: valuesAt + (ends[index] as number),
    spot() {
      spots ??= readSpots(new ValueReader(bytes, spotsAt), count);
      return spots[index] as Spot;
    },
  });
  return { delivery, slots, times, sample };
}

export function* unpackFrames(packed: Uint8Array): Generator<Frame> {
  const bytes = unpackBlock(packed);
  for (const reader = new ValueReader(bytes); reader.at < bytes.length; ) yield readFrame(reader, bytes);
}

/** In the order in which they were written: all, or those of some layouts. */
export function unpackSamples(packed: Uint8Array, wanted?: { has(slot: number): boolean }): Sample[] {
  const samples: Sample[] = [];
  for (const { slots, sample } of unpackFrames(packed))
    for (let index = 0; index < slots.length; index++)
      if (!wanted || wanted.has(slots[index] as number)) samples.push(sample(index));
  return samples;
}
