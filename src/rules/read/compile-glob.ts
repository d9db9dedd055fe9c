import picomatch from 'picomatch/posix';
import type { Glob } from '../../engine/rule.ts';
import { errorText } from '../../util/errors.ts';
import { requiredLiterals } from './required-literals.ts';

export function compileGlob(text: string, ignoreCase = false): Glob | { fault: string } {
  const excludes = text.startsWith('!') && !text.startsWith('!(');
  const written = text
    .slice(Number(excludes))
    .replace(/^\$HOME\//, '~/')
    .replace(/\\(?=\w)/g, '/')
    .replace(/(?<=.)\/$/, '/**');
  const anchor = anchorOf(written);
  try {
    const { source } = picomatch.makeRe(written.replace(/^[~.]\//, ''), { dot: true, debug: true });
    // The `s` flag, because a file's name may hold a newline.
    return {
      text,
      source,
      flags: ignoreCase ? 'is' : 's',
      anchor,
      literals: requiredLiterals(source),
      ...(excludes && { excludes }),
    };
  } catch (error) {
    return { fault: errorText(error).replace(/^Invalid regular expression: .*: /s, '') };
  }
}

function anchorOf(glob: string): Glob['anchor'] {
  if (glob.startsWith('~/')) return 'home';
  if (/^(?:[A-Za-z]:)?\//.test(glob)) return 'absolute';
  return glob.includes('/') ? 'root' : 'name';
}
