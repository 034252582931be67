// Loaded into the Windows Node with `--require`. Wine replaces some variables, so they arrive inside one of ours.
/* eslint-disable @typescript-eslint/no-require-imports -- a preload must be CommonJS */
const fs = require('node:fs');

const { env, hold } = JSON.parse(process.env.RESPIN_TEST);
Object.assign(process.env, env);
if (process.env.RESPIN_FAULT) require('../faults/inject.cjs');

// Windows minds a handle the same whichever process has it. The number is libuv's flag for sharing with nobody.
const open = () => fs.openSync(hold.file, hold.alone ? 0x10000000 : 'r');
if (hold && !hold.until) open();

// As a scanner does: after every check, just as the file is to be replaced.
if (hold?.until) {
  const rename = fs.renameSync;
  let handle;
  fs.renameSync = (from, to) => {
    if (String(to).endsWith(hold.file)) {
      if (handle === undefined) handle = open();
      else if (handle && fs.existsSync(hold.until)) handle = fs.closeSync(handle) ?? null;
    }
    return rename(from, to);
  };
}
