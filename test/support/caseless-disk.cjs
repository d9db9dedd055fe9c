// Loaded with `node -r`, it makes Node's view of the disk ignore letter case and Unicode form, as a Mac's disk does.
const fs = require('node:fs');
const path = require('node:path');

const { existsSync, readdirSync, realpathSync, statSync } = fs;
const folded = (name) => name.normalize('NFC').toLowerCase();

function onDisk(file) {
  if (typeof file !== 'string' || existsSync(file) || path.dirname(file) === file) return file;
  const dir = onDisk(path.dirname(file));
  const names = existsSync(dir) && statSync(dir).isDirectory() ? readdirSync(dir) : [];
  return path.join(dir, names.find((name) => folded(name) === folded(path.basename(file))) ?? path.basename(file));
}

const caseless =
  (original) =>
  (file, ...rest) =>
    original(onDisk(file), ...rest);
for (const name of ['existsSync', 'lstatSync', 'openSync', 'readdirSync', 'readFileSync', 'statSync'])
  fs[name] = caseless(fs[name]);
realpathSync.native = caseless(realpathSync.native);
