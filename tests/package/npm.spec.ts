import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../e2e/harness';
import { ROOT } from '../e2e/harness/driver';
import { DECAY } from '../solver/project/samples';
import { serveWorkbench } from '../support/cli';
import { run } from './run';

/** The same text is compiled as an ES module and as CommonJS. */
const PROGRAM = `
import { runStudy, type Result } from 'slowfold';
const result: Result = runStudy(${JSON.stringify(DECAY)});
// @ts-expect-error A column is typed, and holds no strings.
const column: string[] = result.tables.solution['value.y'];
console.log(Number(column[4]).toFixed(10));
`;

async function installAndUse(folder: string, source: string) {
  const write = (name: string, text: string) => writeFileSync(path.join(folder, name), text);
  write('package.json', '{"private": true}');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  expect(existsSync(path.join(folder, 'node_modules', 'electron'))).toBe(false);
  const bin = path.join(folder, 'node_modules', '.bin', 'slowfold');

  await test.step('slowfold run', async () => {
    write('study.json', JSON.stringify(DECAY));
    expect(await run(folder, bin, 'run', 'study.json', '--export', 'out', '--format', 'png,pdf,html')).toContain(
      '0.4096',
    );
    expect(readdirSync(path.join(folder, 'out'))).toEqual(expect.arrayContaining(['solution.pdf', 'solution.png']));
  });

  await test.step('slowfold open', async () => {
    const env = { DISPLAY: '', WAYLAND_DISPLAY: '' };
    const { url, stop } = await serveWorkbench({ home: path.join(folder, 'home'), bin, flags: [], env });
    try {
      const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())![1];
      expect((await fetch(new URL(script, url))).status).toBe(200);
    } finally {
      await stop();
    }
  });

  await test.step('the typed library', async () => {
    for (const name of ['use.mts', 'use.cts']) write(name, PROGRAM);
    const compiler = path.join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    await run(folder, 'node', compiler, '--strict', '--module', 'node16', '--target', 'es2022', 'use.mts', 'use.cts');
    for (const name of ['use.mjs', 'use.cjs']) expect(await run(folder, 'node', name)).toBe('0.4096000000\n');
  });
}

test('installed from npm pack', async ({ scratch: elsewhere }) => {
  const tarball = (await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', elsewhere))
    .trim()
    .split('\n')
    .at(-1);
  await installAndUse(elsewhere, `./${tarball}`);
});

test('installed from a git+file: URL', async ({ scratch: elsewhere }) => {
  // A repository of the files as they are now, committed or not.
  const [repository, user] = ['repository', 'user'].map((name) => path.join(elsewhere, name));
  const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files.filter((name) => name && existsSync(path.join(ROOT, name)))) {
    cpSync(path.join(ROOT, file), path.join(repository, file));
  }
  const git = (...args: string[]) => run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message', 'Snapshot');
  mkdirSync(user);
  await installAndUse(user, `git+${pathToFileURL(repository)}`);
});
