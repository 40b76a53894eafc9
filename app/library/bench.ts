import { Bench as OpenBench } from '../../main/bench/bench';
import { parseBench, readBenchFile } from '../../main/bench/bench-file';
import { openDemoBench as openDemo } from '../../main/bench/demo';
import { Closable } from '../../main/dispose';
import { BenchlineError } from '../../shared/errors';
import { plan, scan, type Plan, type ScanOptions, type ScanResult } from './scan';

interface Wait {
  signal?: AbortSignal;
}

/** A bench file's channels, outputs and axes by name, with its scaling, soft limits, alarms and safe states. */
export class Bench extends Closable {
  readonly #bench: OpenBench;

  /** @internal */
  constructor(bench: OpenBench) {
    super();
    this.#bench = bench;
  }

  /** A value that was measured after this call, in the channel's unit. Rejects when there is none. */
  async read(input: string, { signal }: Wait = {}): Promise<number> {
    const [reading] = await this.#bench.io.read([input], { fresh: true, signal });
    if (reading && reading.value !== null) return reading.value;
    throw new BenchlineError('device-fault', `"${input}" gave no reading: ${reading?.reason}`, {
      name: input,
    });
  }

  /** Resolves once the module has confirmed it. */
  set(output: string, value: boolean | number, { signal }: Wait = {}): Promise<void> {
    return this.#bench.io.setOutput(output, value, { signal });
  }

  async home(axes: readonly string[], { signal }: Wait = {}): Promise<void> {
    await this.#bench.axes.home(axes, { signal });
  }

  /** Moves axes together, in mm or degrees, and gives the positions that they report on arrival. */
  async move<Name extends string>(
    targets: Record<Name, number>,
    { signal }: Wait = {},
  ): Promise<Record<Name, number>> {
    const moves = Object.entries<number>(targets).map(([axis, position]) => ({ axis, position }));
    const reached = await this.#bench.axes.move(moves, { signal });
    return Object.fromEntries(moves.map(({ axis }, index) => [axis, reached[index]])) as Record<Name, number>;
  }

  async position(axis: string, { signal }: Wait = {}): Promise<number> {
    return this.#bench.axes.get(axis).position({ signal });
  }

  /** Checks and times a protocol, given as a file name or as the file's contents. Moves nothing. */
  plan(protocol: string | object, { signal }: Wait = {}): Promise<Plan> {
    return plan(this.#bench, protocol, signal);
  }

  /** Runs a protocol to its end. Rejects unless it completed. */
  scan(protocol: string | object, options: ScanOptions = {}): Promise<ScanResult> {
    return scan(this.#bench, protocol, options);
  }

  /** Halts every axis, ends a scan and sets the safe states. Rejects if anything could not be reached. */
  async stopAll(): Promise<void> {
    const problems = await this.#bench.stopAll('The program called stopAll.');
    if (problems.length > 0) throw new BenchlineError('device-fault', problems.join(' '), { problems });
  }

  /** Leaves the outputs as they are. */
  close(): Promise<void> {
    return this.#bench.close();
  }
}

/** Opens a bench file, given by name or by its contents. Moves and switches nothing, and rejects if a line is down. */
export async function openBench(source: string | object): Promise<Bench> {
  const bench = await OpenBench.open(
    typeof source === 'string' ? await readBenchFile(source) : parseBench(source),
  );
  const error = bench.lines.find((line) => line.error)?.error;
  if (!error) return new Bench(bench);
  await bench.close();
  throw error;
}

/** The simulated demo bench, in this process. Its stages start unhomed. */
export async function openDemoBench(): Promise<Bench> {
  return new Bench((await openDemo()).bench);
}
