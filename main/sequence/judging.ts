import { abortError, BenchlineError, messageOf } from '../../shared/errors';
import type { FormulaResult } from '../../shared/formula/evaluate';
import type { CheckResult } from '../../shared/runs/records';
import { formatDuration } from '../../shared/runs/time';
import { boundsProblem, isFormula, type Bounded } from '../../shared/sequence/amounts';
import { SERIAL_QUESTION } from '../../shared/sequence/answers';
import type { Amount, Condition, StepOf } from '../../shared/sequence/step';
import { conditionWords, limitWords, valueWords } from '../../shared/sequence/words';
import { sleep } from '../clock';
import type { Snapshot } from './readings';
import { CheckFailed, NoMoreParts, PartFailed, type StepHost } from './step-host';

/** A digital input answers in a millisecond, and watching it that closely would only fill the store. */
const WATCH_INTERVAL_MS = 50;

export function holds(is: Condition['is'], value: number, limit: number): boolean {
  return { above: value > limit, below: value < limit, on: value !== 0, off: value === 0 }[is];
}

export function bounded(kind: Bounded, value: number): number {
  const problem = boundsProblem(kind, value);
  if (problem) throw new BenchlineError('out-of-range', problem);
  return value;
}

const whyMissing = (result: FormulaResult): string => (result.value === null ? ` (${result.reason})` : '');

function record(
  { reader, run, verdicts }: StepHost,
  snapshot: Snapshot,
  result: CheckResult,
  text: string,
  subject?: string,
): void {
  reader.addRow({ readings: snapshot.readings, checks: [result], note: text }, snapshot.atMs);
  run.addEvent('check', text, subject);
  verdicts.count(result);
}

export async function check(host: StepHost, step: StepOf<'check'>, number: string): Promise<void> {
  const { channel, value: amount = NaN } = step;
  const channels = channel === undefined ? [] : [channel];
  const snapshot = await host.reader.take(channels, [step.value, step.low, step.high], { judged: true });
  const [strays] = await Promise.all([host.placed.strays(host.use.signal), host.confirmOutputs()]);
  for (const why of [...strays, host.timed.spoiled()]) if (why) host.noteDisturbance(why);
  const limit = (given: Amount | undefined): FormulaResult | undefined =>
    given === undefined ? undefined : snapshot.result(given);
  const measured = channel === undefined ? snapshot.result(amount) : snapshot.named(channel);
  const { value } = measured;
  const lowest = limit(step.low);
  const highest = limit(step.high);
  const low = lowest?.value ?? undefined;
  const high = highest?.value ?? undefined;
  const noLimit = [lowest, highest].find((result) => result?.value === null);
  const passed = value !== null && !noLimit && value >= (low ?? -Infinity) && value <= (high ?? Infinity);
  const what = channel ?? (isFormula(amount) ? amount.formula.trim() : 'the value');
  const unit = host.reader.unitOf(channel) ?? step.unit ?? '';
  const result = { name: step.name ?? `Check ${number}: ${what}`, value, unit, low, high, passed };
  const why = whyMissing(measured);
  const rule =
    noLimit?.value === null ? `its limit is not known: ${noLimit.reason}` : `must be ${limitWords(result)}`;
  const text = `Check ${number} ${passed ? 'passed' : 'failed'}: ${step.name ?? what} is ${valueWords(result)}${why}, and ${rule}.`;
  record(host, snapshot, result, text, channel);
  if (!passed && step.onFail === 'stop') throw new CheckFailed(text);
  if (!passed && step.onFail === 'next-part') throw new PartFailed(text);
}

export async function waitUntil(host: StepHost, step: StepOf<'wait-until'>, number: string): Promise<void> {
  const {
    bench: { clock },
    reader,
    run,
    use,
  } = host;
  const { channel, is, value: threshold = 0 } = step;
  const timeoutS = bounded('seconds', (await reader.read([], [step.timeoutS])).number(step.timeoutS));
  const endMs = clock.nowMs() + timeoutS * 1000;
  host.timed.give(timeoutS, number);
  for (;;) {
    const nextMs = clock.nowMs() + WATCH_INTERVAL_MS;
    const snapshot = await reader.read([channel], [threshold], { judged: true });
    const reading = snapshot.named(channel);
    const { value } = reading;
    const limit = snapshot.number(threshold);
    if (value !== null && holds(is, value, limit)) return;
    // No reading will come while the valve stays open. Nor has the wait been met: an open sensor can read the same.
    const hasOvershot = reading.value === null && reading.beyond === is && host.outputs.live().length > 0;
    if (clock.nowMs() < endMs && !hasOvershot) {
      await sleep(clock, Math.max(0, nextMs - clock.nowMs()), use.signal);
      continue;
    }
    // A valve that has shut by itself is the cause to name, and no fault of the part.
    await host.confirmOutputs();
    const unit = reader.unitOf(channel) ?? '';
    const wanted = conditionWords(is, limit, unit);
    // A computed channel has no scale of its own, so the input is named.
    const isComputed = host.bench.config.computed?.some(({ name }) => name === channel);
    const text = hasOvershot
      ? `"${channel}" went off its scale before it was seen ${wanted}${isComputed ? whyMissing(reading) : ''}.`
      : `"${channel}" was not ${wanted} within ${formatDuration(timeoutS)}. Its last reading was ${valueWords({ value, unit })}${whyMissing(reading)}.`;
    if (step.onTimeout === 'continue') return run.addEvent('step', `Step ${number}: ${text}`, channel);
    if (step.onTimeout !== 'next-part') throw new BenchlineError('device-fault', text);
    const bound = { above: { low: limit }, below: { high: limit }, on: { low: 1 }, off: { high: 0 } }[is];
    host.verdicts.count({ name: `Wait ${number}: ${channel}`, value, unit, ...bound, passed: false });
    throw new PartFailed(text);
  }
}

/** Asks for a serial number, does the part's steps, and gives it its verdict however they end. */
export async function testPart(
  host: StepHost,
  { message }: StepOf<'part'>,
  { mayFinish, runSteps }: { mayFinish: boolean; runSteps(): Promise<void> },
): Promise<void> {
  const { reader, run, verdicts, outputs, use } = host;
  const serial = await host.ask(message?.trim() || SERIAL_QUESTION, { kind: 'serial', mayFinish });
  if (serial === undefined) throw new NoMoreParts();
  const before = { outputs: outputs.settings(), kept: new Set(reader.kept.keys()) };
  const { number, warning } = verdicts.beginPart(serial);
  reader.part = { part: number, serial };
  reader.noteChange('this part', { isNewItem: true });
  if (warning) run.addEvent('step', warning);
  host.timed.forget();
  host.placed.forget();
  const end = (cutShort?: string): void => {
    const result = verdicts.endPart(cutShort);
    if (!run.signal.aborted) reader.addRow({ readings: [], ...result });
    run.addEvent(
      'check',
      `Part ${serial}: ${result.verdict.toUpperCase()}.${result.note ? ` ${result.note}` : ''}`,
    );
    reader.part = {};
    host.timed.forget();
    for (const name of reader.kept.keys()) if (!before.kept.has(name)) reader.kept.delete(name);
  };
  try {
    await runSteps();
    await host.confirmOutputs();
  } catch (error) {
    end(messageOf(use.signal.aborted ? abortError(use.signal) : error));
    if (!(error instanceof PartFailed)) throw error;
    // The steps that were left out may be those that close the valve.
    return outputs.putBack(before.outputs);
  }
  end();
}
