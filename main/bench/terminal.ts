import { roleOf } from '../../shared/bench/protocols';
import { BenchlineError } from '../../shared/errors';
import type { Bench } from './bench';

function assertLineIsFree({ config, activities }: Bench, lineName: string): void {
  for (const what of ['axes', 'outputs'] as const) {
    for (const { line, name } of config[what]) if (line === lineName) activities.assertMayUse(what, name);
  }
}

/**
 * For a typed command that could set any output on its line. It may wait seconds for its turn, so its signal aborts
 * on Stop all, and as soon as it would be refused. The line's outputs are read back afterwards.
 */
export async function guardTyped<T>(
  bench: Bench,
  lineName: string,
  send: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const assertAllowed = (): void => {
    assertLineIsFree(bench, lineName);
    bench.alarms.assertNoHoldOn(lineName);
  };
  assertAllowed();
  const controller = new AbortController();
  const checkAgain = (): void => {
    try {
      assertAllowed();
    } catch (error) {
      controller.abort(error);
    }
  };
  const subscriptions = [
    bench.alarms.changed.on(checkAgain),
    bench.activities.changed.on(checkAgain),
    bench.events.on(({ kind, text }) => {
      if (kind === 'stop-all') controller.abort(new BenchlineError('aborted', text));
    }),
  ];
  try {
    return await send(controller.signal);
  } finally {
    for (const cancel of subscriptions) cancel();
    bench.io.refreshOutputs(lineName);
  }
}

/** Sends a typed command, and gives the replies. It could move or switch anything, so it needs the whole line free. */
export async function sendTyped(bench: Bench, lineName: string, text: string): Promise<string[]> {
  const { protocol } = bench.line(lineName).config;
  assertLineIsFree(bench, lineName);
  if (roleOf(protocol) === 'io') {
    const bus = bench.io.bus(lineName);
    const reply = await (bus.onlyReads?.(text)
      ? bus.send(text)
      : guardTyped(bench, lineName, (signal) => bus.send(text, { signal })));
    return reply === undefined ? [] : [reply];
  }
  const link = bench.axes.link(lineName);
  try {
    return await link.driver.sendText(text);
  } finally {
    for (const axis of link.axes) axis.forget();
  }
}
