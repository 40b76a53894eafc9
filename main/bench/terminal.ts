import { roleOf } from '../../shared/bench/protocols';
import type { Bench } from './bench';

/** Sends a typed command, and gives the replies. It could move or switch anything, so it needs the whole line free. */
export async function sendTyped(bench: Bench, lineName: string, text: string): Promise<string[]> {
  const { protocol } = bench.line(lineName).config;
  for (const what of ['axes', 'outputs'] as const) {
    for (const { line, name } of bench.config[what])
      if (line === lineName) bench.activities.assertMayUse(what, name);
  }
  if (roleOf(protocol) === 'io') {
    if (!bench.io.bus(lineName).onlyReads?.(text)) bench.alarms.assertNoHoldOn(lineName);
    const reply = await bench.io.send(lineName, text);
    return reply === undefined ? [] : [reply];
  }
  try {
    return await bench.axes.line(lineName).sendText(text);
  } finally {
    bench.axes.forget(lineName);
  }
}
