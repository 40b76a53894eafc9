import log from 'electron-log/node';
import * as z from 'zod';
import { unsafeOutputs } from '../../main/bench/left-unsafe';
import type { Workbench } from '../../main/bench/workbench';
import type { UnsafeEnd } from '../../shared/ipc/app';
import type { Settings } from './settings';

/** The file of the open bench, from when it opens until its outputs are known to be safe at the end. */
const KEY = 'benchNotMadeSafe';

/** Finds out whether the last session left outputs on: it was killed, the power failed, or a device did not answer. */
export class LastEnd {
  #suspect: string | undefined;
  #noted: string | undefined;
  #ended = false;

  constructor(
    private readonly workbench: Workbench,
    private readonly settings: Settings,
  ) {
    this.#suspect = this.#noted = settings.get(KEY, z.string());
    workbench.stateChanged.on(() => {
      const { bench } = workbench.state();
      if (!bench || this.#ended) return;
      this.#note(bench.config.outputs.some(({ safe }) => safe !== undefined) ? bench.path : undefined);
    });
  }

  /** Call when quitting. */
  ended({ safely }: { safely: boolean }): void {
    this.#ended = true;
    if (safely && this.workbench.current) this.#note(undefined);
  }

  /** Asks the devices, and switches nothing. Only the first call of a session can find something. */
  async check(): Promise<UnsafeEnd | undefined> {
    const path = this.#suspect;
    const bench = this.workbench.current;
    this.#suspect = undefined;
    if (path === undefined) return undefined;
    if (!bench || this.workbench.state().bench?.path !== path) {
      return {
        text: `Outputs of the bench ${path} may still be on. Open it and press Stop all.`,
        isOpen: false,
      };
    }
    const problems = await unsafeOutputs(bench);
    if (problems.length === 0) return undefined;
    log.warn(`Left from the last session: ${problems.join(' ')}`);
    return { text: problems.join(' '), isOpen: true };
  }

  #note(path: string | undefined): void {
    if (path !== this.#noted) this.settings.set(KEY, (this.#noted = path)).catch(log.warn);
  }
}
