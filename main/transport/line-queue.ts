import { abortError } from '../../shared/errors';
import { onAbort, type Cancel } from '../clock';

const PRIORITIES = ['stop', 'write', 'read', 'poll'] as const;
export type Priority = (typeof PRIORITIES)[number];

export interface QueueOptions {
  priority?: Priority;
  /** Takes the job out while it waits. One that has started finishes, so the line stays in step. */
  signal?: AbortSignal;
}

/** Lets the next job start at once. For one that is done with the wire before its promise settles. */
export type Release = () => void;

interface Job {
  start(release: Release): Promise<void>;
  reject(error: unknown): void;
  stopListening: Cancel;
}

/** Takes one line's exchanges in order of priority, so that callers never race for the wire. */
export class LineQueue {
  readonly #waiting: Record<Priority, Set<Job>> = {
    stop: new Set(),
    write: new Set(),
    read: new Set(),
    poll: new Set(),
  };
  #isHeld = false;
  #closeError: Error | undefined;

  get hasWaiting(): boolean {
    return PRIORITIES.some((priority) => this.#waiting[priority].size > 0);
  }

  run<T>(
    exchange: (release: Release) => Promise<T>,
    { priority = 'read', signal }: QueueOptions = {},
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#closeError) return reject(this.#closeError);
      if (signal?.aborted) return reject(abortError(signal));
      const job: Job = {
        reject,
        start: async (release) => resolve(await exchange(release)),
        stopListening: onAbort(signal, (error) => {
          this.#waiting[priority].delete(job);
          reject(error);
        }),
      };
      this.#waiting[priority].add(job);
      this.#pump();
    });
  }

  /** Fails every waiting and later job. */
  close(error: Error): void {
    this.#closeError = error;
    for (const jobs of Object.values(this.#waiting)) {
      for (const job of jobs) {
        jobs.delete(job);
        job.stopListening();
        job.reject(error);
      }
    }
  }

  #pump(): void {
    for (const priority of PRIORITIES) {
      for (const job of this.#waiting[priority]) {
        if (this.#isHeld) return;
        this.#waiting[priority].delete(job);
        this.#start(job);
      }
    }
  }

  #start(job: Job): void {
    let isRunning = true;
    const release = (): void => {
      if (!isRunning) return;
      isRunning = false;
      this.#isHeld = false;
      this.#pump();
    };
    this.#isHeld = true;
    void job.start(release).catch(job.reject).finally(release);
    job.stopListening();
  }
}
