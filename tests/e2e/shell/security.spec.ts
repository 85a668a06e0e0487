import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../harness';

test('the page runs no stray script, and reaches no file and no other server', async ({ workbench }) => {
  let requests = 0;
  const other = createServer((_, response) => response.end(String(++requests))).listen(0, '127.0.0.1');
  await once(other, 'listening');
  const urls = [
    `http://127.0.0.1:${(other.address() as AddressInfo).port}/`,
    pathToFileURL(workbench.file('a.txt', 'a')).href,
  ];

  const reached = await workbench.page.evaluate(async (targets) => {
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    for (const tag of ['img', 'iframe', 'script']) {
      document.body.append(Object.assign(document.createElement(tag), { src: targets[0] }));
    }
    const fetched = await Promise.allSettled(targets.map((url) => fetch(url, { mode: 'no-cors' })));
    await new Promise((resolve) => setTimeout(resolve, 300));
    return {
      fetched: fetched.map(({ status }) => status),
      globals: ['ran', 'require', 'process'].filter((name) => name in window),
    };
  }, urls);
  other.close();
  expect({ ...reached, requests }).toEqual({ fetched: ['rejected', 'rejected'], globals: [], requests: 0 });
  expect(workbench.pageErrors.splice(0).join()).toContain('Content Security Policy');
});
