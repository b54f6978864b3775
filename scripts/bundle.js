// Bundles src into dist, because Node loads a few large files far faster than hundreds of small ones.
import { build } from 'esbuild';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { licencesOf } from './licences.js';

const CLDR_NOTICE = `The letter frequencies are counted from Unicode CLDR.\n\n${readFileSync(new URL('../src/language/data/LICENSE.txt', import.meta.url), 'utf8')}`;

/** These load from node_modules. Every other package is inlined. */
const EXTERNAL = [
  // It calls `new Buffer`, for which Node prints a warning unless the caller is in node_modules.
  'pcap-parser',
  // It has a native addon.
  'serialport',
  // The arbitraries must use the same copy as the user's tests.
  'fast-check',
  // Ink imports it only for React's developer tools, and it is not installed.
  'react-devtools-core',
  // iconv-lite requires these when it first meets CJK text. Inlined, they would be parsed at every start.
  './tables/*',
];

/**
 * The paper loads bwip-js with `require` when it first draws a symbol, so esbuild cannot inline it. The
 * package is 13 MB of builds for different platforms. This copies only the one for Node, to the first
 * place where a `require` in dist looks.
 */
function copyBwip() {
  const source = createRequire(import.meta.url).resolve('bwip-js');
  cpSync(source, 'dist/node_modules/bwip-js/index.js');
  writeFileSync('dist/node_modules/bwip-js/package.json', '{ "type": "commonjs" }\n');
}

/** An inlined CommonJS module has no named exports when `import()` loads it, and esbuild gives no warning. */
function refuseLazyCommonJs(inputs) {
  for (const [importer, { imports }] of Object.entries(inputs)) {
    const lazy = imports.find(
      ({ kind, path }) => kind === 'dynamic-import' && inputs[path]?.format === 'cjs',
    );
    if (lazy) throw new Error(`${importer} loads ${lazy.path} with import(), but it is CommonJS.`);
  }
}

export async function bundle() {
  rmSync('dist', { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: {
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      testing: 'src/testing/index.ts',
      'tap-forwarder': 'src/cli/tap/forwarder-process.ts',
      'tap-fixer': 'src/cli/tap/fix-worker.ts',
    },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: EXTERNAL,
    // Its default build is CommonJS. See refuseLazyCommonJs.
    alias: { 'fastest-levenshtein': 'fastest-levenshtein/esm/mod.js' },
    define: { 'process.env.NODE_ENV': '"production"' },
    // The inlined CommonJS packages call require() for Node's own modules.
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
    // Less to parse at start-up. Names are kept, so that a CPU profile can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
    logLevel: 'warning',
  });
  refuseLazyCommonJs(metafile.inputs);
  cpSync('node_modules/iconv-lite/encodings/tables', 'dist/tables', { recursive: true });
  copyBwip();
  const shipped = [...Object.keys(metafile.inputs), 'node_modules/bwip-js'];
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', `${licencesOf(shipped)}\n${CLDR_NOTICE}`);
}
