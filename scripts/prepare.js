// npm runs this before it packs, and when it installs from a git URL.
import { existsSync, lstatSync, mkdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installTools } from './install-tools.js';

/**
 * For `npm install -g git+…`, npm clones to a temporary folder and runs an inner global install, which
 * links that folder into the prefix. The real install then unpacks through the link, and is deleted with it.
 * The link also wipes the dependencies that the real install has unpacked, so package.json bundles those
 * that dist loads from node_modules.
 */
function replaceLinkToClone() {
  const {
    npm_config_global: isGlobal,
    npm_config_global_prefix: prefix,
    npm_package_name: name,
  } = process.env;
  if (isGlobal !== 'true' || !prefix || !/[\\/]git-clone[^\\/]*$/.test(process.cwd())) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== realpathSync('.'))
    return;
  rmSync(link);
  mkdirSync(link);
}

installTools();
await import('./build.js');
replaceLinkToClone();
