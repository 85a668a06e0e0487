import { expect, test } from 'vitest';
import { PAGES, renderPage } from '../../renderer/help/pages';
import { KINDS } from '../../renderer/study/kinds';

const found = (html, pattern) => [...html.matchAll(pattern)].map((match) => decodeURI(match[1]));

function exists(target) {
  const [path, anchor] = target.split('#');
  const html = renderPage(path);
  return html !== '' && (anchor === undefined || found(html, /data-anchor="([^"]*)"/g).includes(anchor));
}

test('every kind of study has its help', () => {
  expect(
    Object.values(KINDS)
      .map(({ helpPage }) => helpPage)
      .filter((target) => !exists(target)),
  ).toEqual([]);
});

test.each(PAGES.map(({ path }) => path))('the links and pictures of %s lead somewhere', (path) => {
  const html = renderPage(path);
  const targets = found(html, /<a href="([^"]*)"/g).map((href) => (href.startsWith('#') ? path + href : href));
  expect(targets.filter((target) => !exists(target))).toEqual([]);
  expect(html).not.toContain('<img src=""');
});
