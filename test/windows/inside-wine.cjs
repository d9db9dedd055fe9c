// Runs in Wine, whose standard streams do not work as Unix pipes: the call comes in one file, and its result goes to another.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');

const [request, reply] = process.argv.slice(2);
const { program = process.execPath, args, ...options } = JSON.parse(fs.readFileSync(request, 'utf8'));
const { status, stdout, stderr } = spawnSync(program, args, {
  ...options,
  env: { ...process.env, ...options.env },
  encoding: 'utf8',
});
fs.writeFileSync(reply, JSON.stringify({ exit: status, stdout, stderr }));
