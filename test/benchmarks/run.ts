import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { cpus, totalmem, type } from 'node:os';
import { resolve } from 'node:path';
import { bundled } from './bundled';
import type { Row } from './row';

const FOLDER = 'test/benchmarks';

/** Each topic has a process to itself, so that its memory figures are its own. */
async function measure(file: string): Promise<Row[] | undefined> {
  const child = fork(await bundled(resolve(FOLDER, 'run-one.ts')), [await bundled(resolve(FOLDER, file))], {
    execArgv: ['--expose-gc'],
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  let rows: Row[] | undefined;
  child.on('message', (message: Row[]) => (rows = message));
  await once(child, 'exit');
  return rows;
}

function holds({ ours, theirs, target: { atLeast = -Infinity, atMost = Infinity } = {} }: Row) {
  return ours / theirs >= atLeast && ours / theirs <= atMost;
}

function cells(row: Row) {
  const figure = (value: number) => `${Number(value.toPrecision(4))} ${row.unit}`;
  const { atLeast, atMost } = row.target ?? {};
  const target = [atLeast !== undefined && `≥ ${atLeast}`, atMost !== undefined && `≤ ${atMost}`].filter(
    Boolean,
  );
  const verdict = row.target && (holds(row) ? 'met' : 'MISSED');
  return [
    row.work,
    row.beside,
    figure(row.ours),
    figure(row.theirs),
    (row.ours / row.theirs).toFixed(3),
    target.join(', '),
    verdict,
  ];
}

async function main() {
  const topics = process.argv.slice(2);
  const files = readdirSync(FOLDER).filter(
    (file) =>
      file.endsWith('.bench.ts') && (topics.length === 0 || topics.some((topic) => file.includes(topic))),
  );
  const rows: Row[] = [];
  const broken: string[] = [];
  for (const file of files) {
    console.error(`Measuring ${file}`);
    const measured = await measure(file);
    if (measured) rows.push(...measured);
    else broken.push(file);
  }
  const headings = ['Work', 'Beside', 'Ours', 'Theirs', 'Ratio', 'Target', 'Result'];
  console.log(
    `\n${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, ${type()}, Node ${process.versions.node}. All devices are simulated.\n`,
  );
  for (const line of [headings, headings.map(() => '---'), ...rows.map(cells)])
    console.log(`| ${line.join(' | ')} |`);
  for (const file of broken) console.log(`${file} did not finish.`);
  process.exitCode = broken.length === 0 && rows.every(holds) ? 0 : 1;
}

void main();
