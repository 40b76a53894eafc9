import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { anchorOf, tokensOf } from '../../../build/manual.mjs';

const files = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map(
  (name) => `docs/${name.replaceAll('\\', '/')}`,
);
const pages = ['README.md', ...files.filter((name) => name.endsWith('.md'))];
const tokens = (page: string, ...types: string[]) => tokensOf(readFileSync(page, 'utf8'), ...types);
const anchorsOf = (page: string): string[] => tokens(page, 'heading').map(({ text }) => anchorOf(text));

function targetsOf(page: string): { href: string; file: string; anchor?: string }[] {
  return tokens(page, 'link', 'image')
    .filter(({ href }) => !href.startsWith('https://'))
    .map(({ href }) => {
      const [path, anchor] = href.split('#');
      return { href, file: path ? posix.join(posix.dirname(page), path) : page, anchor };
    });
}

test.each(pages)('every link, anchor and picture in %s resolves', (page) => {
  const broken = targetsOf(page).filter(
    ({ file, anchor }) => !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor)),
  );
  expect(broken.map(({ href }) => href)).toEqual([]);
  expect(anchorsOf(page), 'no heading twice').toEqual([...new Set(anchorsOf(page))]);
});

test('the contents, and so Help, have every page once', () => {
  const listed = targetsOf('docs/README.md').map(({ file }) => file);
  expect(listed.sort()).toEqual(pages.filter((page) => !page.endsWith('README.md')).sort());
});

test('every picture is shown', () => {
  const used = pages.flatMap(targetsOf).map(({ file }) => file);
  expect(files.filter((file) => file.startsWith('docs/images/') && !used.includes(file))).toEqual([]);
});
