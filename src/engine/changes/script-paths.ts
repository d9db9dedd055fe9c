// The files that the text of a script or a patch names. It is a reading by eye, so it may miss some, but must invent no write.

const STRING = String.raw`[rb]?(?:"[^"\n]*"|'[^'\n]*'|\x60[^\x60\n$]*\x60)`;
/** A string or a variable, perhaps inside `Path(…)`. */
const VALUE = String.raw`(?:(?:\w+\.)?Path\(\s*)?(${STRING}|\$?[A-Za-z_]\w*)(?:\s*\)(?=\s*[,).]))??`;
const CALL = String.raw`(?:Sync)?\s*\(\s*`;
const WRITING_CALLS = [
  String.raw`\b(?:writeFile|appendFile|createWriteStream|truncate|unlink|rm|os\.remove|(?:Bun|File|IO)\.(?:write|delete)|file_put_contents|to_csv|to_json|savefig)${CALL}${VALUE}\s*[,)]`,
  String.raw`\bf?open${CALL}${VALUE}\s*,\s*(?:mode\s*=\s*)?["'](?:[wax]|r[bt]?\+)`,
  String.raw`(?<![\w./)\]]|[/+] )${VALUE}\s*\.(?:write_text|write_bytes|unlink|touch)\(`,
  String.raw`\b(?:rename|os\.replace|shutil\.move)${CALL}${VALUE}\s*,`,
  String.raw`\b(?:rename|os\.replace|shutil\.(?:move|copy\w*)|copyFile)${CALL}[^,()]+,\s*${VALUE}\s*\)`,
  String.raw`\bopen\s*\(?\s*(?:my )?\$?\w+\s*,\s*["']>>?["']\s*,\s*${VALUE}\s*(?:[);]|or\b)`,
];
const ASSIGNMENT = String.raw`(?<![\w.$])(\$?[A-Za-z_]\w*)\s*=(?![=>])\s*(?:(?:(?:\w+\.)?Path\(\s*)?(${STRING})\)?(?=\s*(?:[;,\n]|$)))?`;
const PATCH_HEADER = /^(?:\+\+\+|---) (?:[ab]\/)?(?!\/dev\/null)([^\t\n]+)/gm;
const MOST_PATHS = 500;

/** The paths that a script passes to a call which writes, directly or through a variable that is set once. */
export function writtenPaths(script: string): string[] {
  // After that, a relative path is another file.
  if (/\bchdir\b/.test(script)) return [];
  const variables = new Map<string, string | undefined>();
  for (const [, name = '', value] of script.matchAll(new RegExp(ASSIGNMENT, 'g')))
    variables.set(name, variables.has(name) ? undefined : value);
  return WRITING_CALLS.flatMap((call) => [...script.matchAll(new RegExp(call, 'g'))])
    .map(([, value = '']) => (/["'`]$/.test(value) ? value : variables.get(value)))
    .flatMap((string) => string?.replace(/^[rb]?.|.$/g, '') || [])
    .slice(0, MOST_PATHS);
}

export function patchedPaths(patch: string): string[] {
  return [...patch.matchAll(PATCH_HEADER)].map(([, path = '']) => path.trimEnd()).slice(0, MOST_PATHS);
}

/** Every string or word that may be a path. A wildcard counts only in a folder, since `*.ts` says nothing of a place. */
export function mentionedPaths(text: string): string[] {
  const strings = [...text.matchAll(/"([^"\n]{1,300})"|'([^'"\n]{1,300})'/g)].map(
    ([, double, single]) => double ?? single ?? '',
  );
  const words = text.match(/[\p{L}\p{M}\p{N}_@.~*/-]{1,300}/gu) ?? [];
  const mayBePath = (word: string): boolean => !word.includes('*') || /^[^*]+\//.test(word);
  return [...new Set([...strings, ...words.filter((word) => /[./]/.test(word))])]
    .filter(mayBePath)
    .slice(0, MOST_PATHS * 4);
}
