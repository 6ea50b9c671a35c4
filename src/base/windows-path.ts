// Each is a path whose backslashes happen to spell escapes, as its author typed it.
const PATHS = [
  // A drive or a share: C:\new\temp.
  /^(?:[A-Za-z]:\\[btnfre0](?![{\s])|\\\\[\w.-]+\\[btnfre0])/,
  // One inside other text: --out C:\temp\new.
  /[\s;=][A-Z]:\\[btnfre][\w.-]{1,64}\\\w/,
  // One backslash of several was not doubled: C:\\data\new.
  /^[A-Za-z]:(?:\\\\[\w .-]{1,64}){1,32}\\[btnfre]\w/,
  // From a known folder: .\temp, ~\notes, %APPDATA%\tool.
  /^(?:\.\.?|~|%\w+%)\\[btnfre]\w/,
  // A relative one, by its extension or by a character that no text means: logs\today.txt, out\build.
  /^[\w-]+(?:(?:\\[btnfre][\w-]+){1,32}\.[a-z]{2,4}$|\\[bfr][a-z]{2})/,
];

export function windowsPathDoubt(cure: string): string {
  return `the backslashes of this Windows path are read as escapes: ${cure}; if an escape is meant, write it with \\u`;
}

/** Whether the inside of a double-quoted string, before its escapes are processed, is a Windows path. */
export function looksLikeWindowsPath(body: string): boolean {
  return PATHS.some((pattern) => pattern.test(body));
}
