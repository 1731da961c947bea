import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import { projectRoot } from './setup/project-root.mjs';

const inFolder = (folder) => readdirSync(join(projectRoot, folder)).map((name) => `${folder}/${name}`);
const MANUAL = inFolder('docs').filter((path) => path.endsWith('.md'));
const PAGES = ['README.md', ...MANUAL];

function tokensOf(path, ...types) {
  const found = [];
  void marked.walkTokens(marked.lexer(readFileSync(path, 'utf8')), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

/** As GitHub makes them. */
const anchorsOf = (path) =>
  tokensOf(path, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page) {
  const from = join(projectRoot, page);
  return tokensOf(from, 'link', 'image')
    .filter(({ href }) => !/^[a-z]+:/.test(href))
    .map(({ href }) => {
      const [file, anchor] = href.split('#');
      return { href, anchor, path: file ? join(dirname(from), file) : from };
    });
}

const resolves = ({ path, anchor }) => existsSync(path) && (!anchor || anchorsOf(path).includes(anchor));

test.each(PAGES)('every relative link, anchor and image of %s resolves', (page) => {
  expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
});

test("the README's table lists every page", () => {
  const table = tokensOf(join(projectRoot, 'README.md'), 'table').at(-1).raw;
  expect(MANUAL.filter((page) => !table.includes(`](${page})`))).toEqual([]);
});

test('every picture is shown on some page', () => {
  const shown = PAGES.flatMap(linksOf).map(({ path }) => path);
  expect(inFolder('docs/images').filter((image) => !shown.includes(join(projectRoot, image)))).toEqual([]);
});

/** With no terminal, as in CI or under an MCP client, a plain `npx NAME` installs NAME unasked. */
test.each(PAGES)('no npx command of %s can install a package', (page) => {
  const text = readFileSync(join(projectRoot, page), 'utf8');
  const commands = text.match(/\bnpx(?: +|",\s*"args": \[")[\w-]+/g) ?? [];
  expect(commands.filter((command) => !command.endsWith('--no-install'))).toEqual([]);
});
