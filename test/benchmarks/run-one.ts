import { createRequire } from 'node:module';

async function main() {
  const { run } = createRequire(process.argv[1])(process.argv[2]);
  process.send(await run(), () => process.exit(0));
}

void main();
