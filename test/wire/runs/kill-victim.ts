import { writeSync } from 'node:fs';
import { openDemoBench } from '../../../main/bench/demo';
import { startRecording } from '../../../main/runs/recorder';
import { RunStore } from '../../../main/runs/store';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { PRESETS } from '../../../shared/scan/presets';

/**
 * Records and scans until it is killed, and prints each row that it hands to the store. On a virtual clock it saves
 * many times a real second, so that kills land inside commits too.
 */
async function main([dataDir, resumeId]: string[]) {
  const store = new RunStore(dataDir);
  const { bench } = await openDemoBench({ clock: new VirtualClock() });
  const options = { store, home: true };
  const scan = await (resumeId
    ? resumeScan(bench, Number(resumeId), options)
    : startScan(bench, PRESETS[0], options));
  const { run } = startRecording(bench, store, { intervalS: 0.1, channels: ['temperature'] });
  for (const writer of [run, scan.run]) {
    writer.rowAdded.on(({ elapsedMs }) =>
      writeSync(1, `${JSON.stringify([writer.id, elapsedMs, run.elapsedMs])}\n`),
    );
  }
}

void main(process.argv.slice(2));
