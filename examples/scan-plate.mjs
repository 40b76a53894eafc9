// Plans a scan of one row on the demo bench, runs it, and writes row-a.csv.
import { openDemoBench } from 'benchline';
import { readFileSync } from 'node:fs';

const wholePlate = JSON.parse(readFileSync(new URL('wells_96.json', import.meta.url), 'utf8'));
const protocol = { ...wholePlate, wells: ['A1:A12'], narrowChannels: true };

const bench = await openDemoBench();
try {
  const { points, durationS } = await bench.plan(protocol);
  console.log(`${points.length} wells in about ${Math.round(durationS)} s`);
  const { sites } = await bench.scan(protocol, { home: true, out: 'row-a.csv' });
  for (const { well, readings } of sites) console.log(`${well}: ${readings[0].value} V`);
} finally {
  await bench.close();
}
