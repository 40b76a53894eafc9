// Makes docs/ into the one page that Help opens. Every link in it is a fragment, so it needs no script and never navigates.
import { Marked } from 'marked';
import * as fs from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from './shell.mjs';

const DOCS = join(ROOT, 'docs');
const CONTENTS = 'README.md';

const escapeHtml = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const read = (page) => fs.readFileSync(join(DOCS, page), 'utf8');
const idOf = (page, anchor) =>
  [page.replace(/\.md$/, '').replaceAll('/', '-'), anchor].filter(Boolean).join('--');

/** The anchor that GitHub gives a heading, so that a link works in both places. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** A page's tokens of these types, at any depth. */
export function tokensOf(markdown, ...types) {
  const marked = new Marked();
  const found = [];
  marked.walkTokens(marked.lexer(markdown), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

function render(page, pages) {
  const renderer = {
    heading({ depth, text, tokens }) {
      return `<h${depth} id="${idOf(page, anchorOf(text))}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    link({ href, tokens }) {
      const [path, anchor] = href.split('#');
      const target = path ? posix.join(posix.dirname(page), path) : page;
      const text = this.parser.parseInline(tokens);
      // The web and the checkout are out of reach here.
      return pages.includes(target) ? `<a href="#${idOf(target, anchor)}">${text}</a>` : text;
    },
    image: ({ href, text }) => `<img src="${posix.basename(href)}" alt="${escapeHtml(text)}">`,
    html: ({ text }) => escapeHtml(text),
  };
  return new Marked({ renderer }).parse(read(page));
}

export function bundleManual(folder) {
  const pages = tokensOf(read(CONTENTS), 'link').map(({ href }) => href);
  const articles = pages.map((page) => `<article id="${idOf(page)}">${render(page, pages)}</article>`);
  // The contents' title and opening words are for those who read the files.
  const contents = render(CONTENTS, pages).replace(/^[^]*?(?=<h2)/, '');
  fs.cpSync(join(DOCS, 'images'), folder, { recursive: true });
  fs.copyFileSync(join(ROOT, 'build', 'manual.css'), join(folder, 'manual.css'));
  fs.writeFileSync(
    join(folder, 'index.html'),
    `<!doctype html><html lang="en"><title>Benchline manual</title><link rel="stylesheet" href="manual.css">
<nav aria-label="Contents">${contents}</nav><main>${articles.join('\n')}</main></html>`,
  );
}
