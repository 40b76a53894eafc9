import type { CheckResult, PartVerdict, RunOutcome } from '../../shared/runs/records';
import { withCheck } from '../../shared/runs/results';
import type { SequenceState } from '../../shared/sequence/state';

type Tally = Pick<SequenceState, 'checks' | 'part' | 'verdicts'>;
type Part = NonNullable<Tally['part']>;

/** Counts a run's checks and parts, and alone decides what has passed. */
export class Verdicts {
  #tally: Tally;
  /** Why the run cannot pass although no check has failed. */
  #disturbance: string | undefined;
  /** By serial number, how its last test went, as in "part 2: FAIL". */
  readonly #tested = new Map<string, string>();

  constructor(
    hasParts: boolean,
    private readonly show: (tally: Tally) => void,
  ) {
    this.#tally = {
      checks: { passed: 0, failed: 0 },
      verdicts: hasParts ? { pass: 0, fail: 0, incomplete: 0 } : undefined,
    };
  }

  get #underTest(): Part | undefined {
    return this.#tally.part?.verdict ? undefined : this.#tally.part;
  }

  count(result: CheckResult): void {
    const { checks } = this.#tally;
    const key = result.passed ? 'passed' : 'failed';
    const part = this.#underTest;
    this.#change({
      checks: { ...checks, [key]: checks[key] + 1 },
      ...(part && { part: { ...part, checks: withCheck(part.checks, result) } }),
    });
  }

  /** The conditions were not those that the steps set, so neither the part under test nor the run can pass. */
  noteDisturbance(why: string): void {
    this.#disturbance ??= why;
    const part = this.#underTest;
    if (part) this.#change({ part: { ...part, note: part.note ?? why } });
  }

  /** A serial number may come again for a second test, but also from a barcode that was read twice. */
  beginPart(serial: string): Part {
    const number = (this.#tally.part?.number ?? 0) + 1;
    const earlier = this.#tested.get(serial);
    const part = {
      number,
      serial,
      checks: [],
      warning: earlier && `${serial} was tested before, as ${earlier}.`,
    };
    this.#change({ part });
    return part;
  }

  /** `cutShort` says why its steps were not all done. */
  endPart(cutShort?: string): Pick<Part, 'checks' | 'note'> & { verdict: PartVerdict } {
    const { part = { number: 0, serial: '', checks: [] }, verdicts = { pass: 0, fail: 0, incomplete: 0 } } =
      this.#tally;
    const note = cutShort ?? part.note ?? (part.checks.length === 0 ? 'No check was made.' : undefined);
    const hasFailed = part.checks.some(({ passed }) => !passed);
    const verdict = hasFailed ? 'fail' : note === undefined ? 'pass' : 'incomplete';
    this.#tested.set(part.serial, `part ${part.number}: ${verdict.toUpperCase()}`);
    if (verdict === 'incomplete') this.#disturbance ??= `Part ${part.serial} is incomplete. ${note}`;
    this.#change({
      part: { ...part, verdict, note },
      verdicts: { ...verdicts, [verdict]: verdicts[verdict] + 1 },
    });
    return { checks: part.checks, verdict, note };
  }

  /** Checks that passed before an early end prove nothing about those that never ran. */
  judge(outcome: RunOutcome): RunOutcome {
    const { checks, verdicts } = this.#tally;
    if (checks.failed > 0) return { ...outcome, verdict: 'fail' };
    if (outcome.status !== 'completed' || (checks.passed === 0 && !verdicts)) return outcome;
    const disturbance = this.#disturbance ?? (verdicts?.pass === 0 ? 'No part was tested.' : undefined);
    return disturbance === undefined
      ? { ...outcome, verdict: 'pass' }
      : { ...outcome, message: `The run cannot pass. ${disturbance}` };
  }

  #change(change: Partial<Tally>): void {
    this.show((this.#tally = { ...this.#tally, ...change }));
  }
}
