// Makes docs/ into the one page that Help opens. Every link in it is a fragment, so it needs no script and never navigates.
import { Marked } from 'marked';
import * as fs from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from './shell.mjs';

const DOCS = join(ROOT, 'docs');
const CONTENTS = 'README.md';
/** A heading, paragraph, list item, example or row of a table's body. */
const PASSAGE = /<(h\d|p|li|pre|tr(?=>\n<td))(?: id="([^"]*)")?>([^]*?)<\/\1>/g;
/** Each form asks for a new window. app/electron/manual.ts refuses that, and does what its address says. */
const TOOLBAR = `<header>
<form target="_blank"><button name="go" value="back" title="Alt+Left">← Back</button> <button name="go" value="forward" title="Alt+Right">Forward →</button></form>
<form target="_blank" role="search"><input id="find" name="find" type="search" aria-label="Find in the manual" placeholder="Find in the manual (Ctrl+F)"> <button>Find</button></form>
</header>`;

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

/** Gives each passage of a page an id, and adds a link to it to `found`. A search only chooses which of those show. */
function indexPassages(html, pageId, found) {
  let title;
  let section;
  return html.replace(PASSAGE, (_all, tag, headingId, content) => {
    const text = content
      .replaceAll('</td>\n<td', '</td> · <td')
      .replace(/<[^>]*>/g, '')
      .replace(/\s+/g, ' ');
    if (tag === 'h1') title = section = text;
    else if (headingId) section = `${title} › ${text}`;
    const id = headingId ?? `${pageId}--passage-${found.length}`;
    found.push(`<a href="#${id}" data-text="${text}"><b>${section}</b> ${headingId ? '' : text}</a>`);
    return `<${tag} id="${id}">${content}</${tag}>`;
  });
}

export function bundleManual(folder) {
  const pages = tokensOf(read(CONTENTS), 'link').map(({ href }) => href);
  const found = [];
  const articles = pages.map(
    (page) =>
      `<article id="${idOf(page)}">${indexPassages(render(page, pages), idOf(page), found)}</article>`,
  );
  // The contents' title and opening words are for those who read the files.
  const contents = render(CONTENTS, pages).replace(/^[^]*?(?=<h2)/, '');
  fs.cpSync(join(DOCS, 'images'), folder, { recursive: true });
  fs.copyFileSync(join(ROOT, 'build', 'manual.css'), join(folder, 'manual.css'));
  fs.writeFileSync(
    join(folder, 'index.html'),
    `<!doctype html><html lang="en"><title>Benchline manual</title><link rel="stylesheet" href="manual.css">
${TOOLBAR}<nav aria-label="Contents">${contents}</nav><main>${articles.join('\n')}
<article id="found"><h1>Find</h1><p>Nothing found. Type a word or two above, and press Enter.</p>${found.join('')}</article></main></html>`,
  );
}
