import fs from 'node:fs';

const page = fs.readFileSync(new URL('../../docs/recipes.md', import.meta.url), 'utf8');

/** The text of each recipe, by its name. */
export const RECIPES = Object.fromEntries(
  [...page.matchAll(/^```markdown\n(---\nname: (\S+)\n.*?)^```/gms)].map(([, text, name]) => [name, text]),
);

/** A recipe as a rule of the user's own, which needs no trust. */
export const recipe = (name) => ({ [`~/.claude/hookify.${name}.md`]: RECIPES[name] });
