import { once } from 'node:events';
import { request, type IncomingMessage, type RequestOptions } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, expect, test, vi } from 'vitest';
import { startHost } from '../../../main/browser/server';
import { Pool } from '../../../main/workbench/pool';
import { fromBytes, toBytes } from '../../../solver/project/file/encoding';
import { DECAY, ENDLESS } from '../../solver/project/samples';

const pool = new Pool();
const host = await startHost({ pool });
const base = new URL(host.url).pathname;
afterAll(() => Promise.all([host.close(), pool.close()]));

async function send(path: string, options: RequestOptions = {}, body?: Uint8Array) {
  const sent = request({ host: '127.0.0.1', port: host.port, path, agent: false, ...options }).end(body);
  return ((await once(sent, 'response')) as [IncomingMessage])[0];
}

const statusOf = async (path: string, options?: RequestOptions) => (await send(path, options)).resume().statusCode;

/** The last frame of the answer. */
async function post(name: string, body: Uint8Array) {
  let bytes = await buffer(await send(`${base}api/${name}`, { method: 'POST' }, body));
  while (bytes.length > 4 + bytes.readUInt32LE()) bytes = bytes.subarray(4 + bytes.readUInt32LE());
  return fromBytes(bytes.subarray(4));
}

test('it serves the window under a strict policy, and runs a study', async () => {
  const page = (await send(base)).resume();
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(page.statusCode).toBe(200);
  expect(await post('runStudy', toBytes({ runId: 'a', study: DECAY }))).toMatchObject({
    value: { tables: { solution: { t: Float64Array.of(0, 0.25, 0.5, 0.75, 1) } } },
  });
});

test.each([
  ['GET', ''],
  ['POST', 'api/startup'],
])('%s is refused with a wrong token, Host or Origin', async (method, route) => {
  for (const start of ['/', '//', `/${'A'.repeat(32)}/`, `${base.slice(0, -2)}/`, `${base.slice(0, -1)}A/`]) {
    expect(await statusOf(start + route, { method })).toBe(403);
  }
  for (const headers of [
    { Host: `slowfold.invalid:${host.port}` },
    { Host: '127.0.0.1' },
    { Origin: 'http://slowfold.invalid' },
    { Origin: 'http://127.0.0.1' },
    { Origin: 'null' },
  ]) {
    expect(await statusOf(base + route, { method, headers })).toBe(403);
  }
  expect(await statusOf(base + route, { method, headers: { Origin: new URL(host.url).origin } })).toBe(200);
});

test('each launch has a token of its own', async () => {
  const other = await startHost({ pool, port: host.port });
  expect(other.port).not.toBe(host.port);
  expect(await statusOf(new URL(other.url).pathname)).toBe(403);
  await other.close();
});

test.each(['../main/cli.js', '..%2fmain%2fcli.js', '%2e%2e/stamp.json', '..\\stamp.json', 'assets/../../stamp.json'])(
  'it serves no file at %s',
  async (route) => expect(await statusOf(base + route)).toBe(404),
);

test('it has no request that touches a file', async () => {
  for (const name of ['saveProject', 'saveExport', 'chooseFile', 'openEntry', 'autosave']) {
    expect(await post(name, toBytes({}))).toMatchObject({ fault: { message: 'there is no such request' } });
  }
  const bytes = new TextEncoder().encode(JSON.stringify({ ...DECAY, problem: { file: 'package.json' } }));
  expect(await post('readDropped', toBytes({ name: 'study.json', bytes }))).toMatchObject({
    fault: { message: expect.stringMatching('cannot be read from here') },
  });
});

test('malformed and oversized messages are refused', async () => {
  for (const body of [new Uint8Array(0), Buffer.from('{"runId": "a"}'), toBytes({ runId: 7 })]) {
    expect(await post('runStudy', body)).toMatchObject({ fault: { message: expect.stringMatching('malformed') } });
  }
  expect(await statusOf(`${base}api/runStudy`, { method: 'POST', headers: { 'Content-Length': 2 ** 40 } })).toBe(413);
});

test('hanging up cancels the study', async () => {
  const run = vi.spyOn(pool, 'run');
  const answer = await send(`${base}api/runStudy`, { method: 'POST' }, toBytes({ runId: 'a', study: ENDLESS }));
  await once(answer, 'data');
  answer.destroy();
  await expect(run.mock.results[0].value).rejects.toThrow('Cancelled');
});
