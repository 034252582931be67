import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

const builtIn =
  /^(assoc|break|call|cd|chdir|cls|color|copy|date|del|dir|echo|endlocal|erase|exit|for|ftype|goto|if|md|mkdir|mklink|move|path|pause|popd|prompt|pushd|rd|rem|ren|rename|rmdir|set|setlocal|shift|start|time|title|type|ver|verify|vol)\b(?!-)/i;

/** Whether cmd.exe, in `cwd`, finds the program that a command begins with. True where that cannot be told. */
export function cmdFinds(command: string, cwd: string, env = process.env): boolean {
  const [, quoted, plain] = /^[\s@(]*(?:"([^"]+)"|([^\s&|<>()/,;=]+))/.exec(command) ?? [];
  const program = quoted ?? plain;
  if (!program || /[%!^]/.test(program) || builtIn.test(program)) return true;
  const folders = ['', ...(env.PATH ?? '').replaceAll('"', '').split(delimiter)];
  const endings = ['', ...(env.PATHEXT ?? '.COM;.EXE;.BAT;.CMD').split(';')];
  return folders.some((folder) => endings.some((ending) => existsSync(resolve(cwd, folder, program + ending))));
}
