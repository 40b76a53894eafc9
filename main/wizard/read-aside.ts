import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { BenchlineError, errorOf, toFault } from '../../shared/errors';
import type { Outcome } from '../../shared/ipc/map';
import { systemCode } from '../files/file-error';
import { previewImport, type ImportOptions } from '../importers/import-file';
import { unpackToTemp } from '../instruments/motion/unpack';
import { readProtocolFile } from '../scan/protocol-file';

const READERS = {
  preview: previewImport,
  protocol: readProtocolFile,
  unpack: unpackToTemp,
};

type Reader = keyof typeof READERS;
type Content<R extends Reader> = Awaited<ReturnType<(typeof READERS)[R]>>;

export interface ReadJob<R extends Reader = Reader> {
  reader: R;
  path: string;
  options?: ImportOptions;
}

/** The thread's side. An error would lose its code on the way, so it goes as plain data. */
export function doReadJob({ reader, path, options }: ReadJob): Promise<Outcome> {
  return READERS[reader](path, options).then(
    (value) => ({ value }),
    (error: unknown) => ({ fault: toFault(error) }),
  );
}

/**
 * Reads a user's file in a thread of its own. A large one takes seconds, for which Stop all, alarms and
 * recordings must not wait. `scriptPath` is the bundle that calls `doReadJob`.
 */
export async function readAside<R extends Reader>(scriptPath: string, job: ReadJob<R>): Promise<Content<R>> {
  // Handed over as text, since a thread may be unable to load a file from the packaged app's archive.
  // It could then find no package either, so the bundle holds them all.
  const worker = new Worker(await readFile(scriptPath, 'utf8'), { eval: true, workerData: job });
  const [outcome] = (await once(worker, 'message').catch((cause: unknown) => {
    // The readers refuse a bad file themselves, so any other death of the thread is our own fault.
    if (systemCode(cause) !== 'ERR_WORKER_OUT_OF_MEMORY') throw cause;
    const message = `${job.path} holds too much to be read. Check that it is the right file.`;
    throw new BenchlineError('invalid-file', message, { path: job.path }, { cause });
  })) as [Outcome<Content<R>>];
  if ('value' in outcome) return outcome.value;
  throw errorOf(outcome.fault);
}
