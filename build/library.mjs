/** The solver as a library, in out/library: CommonJS, an ES module, and declarations for each. */
import { writeFileSync } from 'node:fs';
import { build } from 'vite';
import { inProject, readJson, ROOT, runNode } from './project.mjs';

export async function buildLibrary() {
  const packages = Object.keys(readJson('package.json').dependencies);
  await build({
    root: ROOT,
    configFile: false,
    logLevel: 'warn',
    build: {
      target: 'es2022',
      outDir: 'out/library',
      minify: false,
      lib: { entry: 'solver/index.ts', formats: ['cjs', 'es'], fileName: 'index' },
      rolldownOptions: { external: (id) => packages.some((name) => id === name || id.startsWith(`${name}/`)) },
    },
  });
  const compiler = inProject('node_modules', 'typescript', 'bin', 'tsc');
  runNode([compiler, '--project', 'build/tsconfig.library.json'], "The library's types could not be written.");
  writeFileSync(inProject('out', 'library', 'types', 'index.d.mts'), "export * from './index.js';\n");
}
