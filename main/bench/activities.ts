import type { ActivityInfo } from '../../shared/bench/state';
import { abortError, BenchlineError } from '../../shared/errors';
import type { Cancel } from '../clock';
import { Emitter } from '../emitter';

export interface Activity extends ActivityInfo {
  /** Aborts on Stop all, and when the bench closes. */
  readonly signal: AbortSignal;
  /** Gives its axes and outputs back. Call it last, after cleaning up. */
  end(): void;
}

export type ActivityRequest = Pick<ActivityInfo, 'kind' | 'label'> &
  Partial<Pick<ActivityInfo, 'axes' | 'outputs' | 'inputs' | 'locksControls'>>;

interface Running {
  info: ActivityInfo;
  controller: AbortController;
  ended: Promise<void>;
}

/** What is running on a bench. An axis or output has one owner at a time. */
export class Activities {
  readonly changed = new Emitter();
  readonly #running = new Map<number, Running>();
  #nextId = 1;
  #seals = 0;

  /** `assertMayRun` is asked before a scan or sequence begins. */
  constructor(private readonly assertMayRun: () => void = () => undefined) {}

  list(): ActivityInfo[] {
    return [...this.#running.values()].map(({ info }) => info);
  }

  begin({ kind, label, axes = [], outputs = [], ...rest }: ActivityRequest): Activity {
    this.assertUnsealed();
    if (kind === 'scan' || kind === 'sequence') this.assertMayRun();
    for (const name of axes) this.assertMayUse('axes', name);
    for (const name of outputs) this.assertMayUse('outputs', name);
    const info: ActivityInfo = { id: this.#nextId++, kind, label, axes, outputs, ...rest };
    const controller = new AbortController();
    let markEnded: () => void;
    this.#running.set(info.id, { info, controller, ended: new Promise((resolve) => (markEnded = resolve)) });
    this.changed.emit();
    const end = (): void => {
      markEnded();
      if (this.#running.delete(info.id)) this.changed.emit();
    };
    return { ...info, signal: controller.signal, end };
  }

  /** Throws when another activity owns it, or when `user` has been stopped. Stops and safe states never ask. */
  assertMayUse(what: 'axes' | 'outputs', name: string, user?: Activity): void {
    if (user?.signal.aborted) throw abortError(user.signal);
    this.assertUnsealed();
    const owner = this.list().find((info) => info.id !== user?.id && info[what].includes(name));
    if (!owner) return;
    throw new BenchlineError(
      'in-use',
      `"${name}" is in use by ${owner.label}. Wait for that to end, or stop it.`,
      {
        name,
      },
    );
  }

  /** For a change that no run would survive. A jog or a move by hand counts only with `manualToo`. */
  assertIdle({ manualToo = false } = {}): void {
    const running = this.list().find(({ kind }) => manualToo || kind !== 'manual');
    if (running)
      throw new BenchlineError('in-use', `The bench is in use by ${running.label}. Stop that first.`);
  }

  /** Aborts the matching activities at once, and resolves when they have cleaned up. */
  async abort(reason: string, matches: (info: ActivityInfo) => boolean = () => true): Promise<void> {
    const chosen = [...this.#running.values()].filter(({ info }) => matches(info));
    for (const { controller } of chosen) controller.abort(new BenchlineError('aborted', reason));
    await Promise.all(chosen.map(({ ended }) => ended));
  }

  /** Lets nothing start, move or switch on a bench that is about to close: Stop all could no longer reach it. */
  seal(): Cancel {
    this.#seals++;
    return () => void this.#seals--;
  }

  assertUnsealed(): void {
    if (this.#seals > 0)
      throw new BenchlineError('no-bench', 'The bench is closing. Try again once it is open.');
  }
}
