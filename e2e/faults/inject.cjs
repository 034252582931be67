// Loaded into the command line with `node --require`. It counts every write to the repository, its own or through Git,
// and makes the one that RESPIN_FAULT names go wrong.
/* eslint-disable @typescript-eslint/no-require-imports -- a preload must be CommonJS */
const childProcess = require('node:child_process');
const fs = require('node:fs');

const { at, kind, path: only, root, times = Infinity } = JSON.parse(process.env.RESPIN_FAULT);
const say = fs.writeSync.bind(null, 2);
process.env.RESPIN_GROUP = String(process.pid);
let writes = 0;
let depth = 0;
let faults = 0;

function reach(what, canFail) {
  say(`write ${++writes}: ${what}\n`);
  if (only ? !new RegExp(only).test(what) : writes !== at) return;
  if (++faults > times) return;
  if (kind === 'stray') return void Promise.reject(new Error('Nobody waits for this'));
  // The test made this process the leader of a group, so its Git children die with it. On Windows they always do.
  if (kind === 'kill') process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
  else if (canFail) throw Object.assign(new Error(`${kind}: ${what}`), { code: kind });
}

const writers = ['access', 'copyFile', 'link', 'mkdir', 'open', 'rename', 'rmdir', 'unlink', 'utimes', 'writeFile'];
for (const name of writers) {
  const real = fs[`${name}Sync`];
  fs[`${name}Sync`] = (...args) => {
    const target = String(args[['copyFile', 'link', 'rename'].includes(name) ? 1 : 0]).replace('\\\\?\\', '');
    const isIdle = (name === 'open' && (args[1] ?? 'r') === 'r') || (name === 'unlink' && !fs.existsSync(args[0]));
    const counts = !depth && !isIdle && target.startsWith(root);
    depth++;
    try {
      try {
        if (counts) reach(`${name} ${target.slice(root.length + 1)}`, true);
      } catch (error) {
        // A full disk still has room for the name of a file.
        if (name === 'writeFile' && error.code === 'ENOSPC') real(args[0], '', args[2]);
        throw error;
      }
      return real(...args);
    } finally {
      depth--;
    }
  };
}

const spawn = childProcess.spawn;
childProcess.spawn = (program, args, options) => {
  const isWriter = /^(update-ref|update-index|index-pack|checkout-index)$/.test(args[0]);
  if (isWriter && (args[0] === 'checkout-index' || !options.env.GIT_OBJECT_DIRECTORY)) reach(`git ${args[0]}`, false);
  return spawn(program, args, options);
};
