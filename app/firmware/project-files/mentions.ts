import { respelt } from '../../engine/rules/moved-references';
import type { ObjectStore } from '../../git/objects/store';
import { listFiles } from '../../git/objects/tree-walk';
import { isFile, type Oid } from '../../model/git/oid';
import { isWithin, namePart } from '../../model/git/paths';
import { holdsPaths, largestFollowed, referencesIn } from '../../model/projects/references';
import { advice, type Warning } from '../../model/refusals/warning';
import type { Move } from '../../model/rules/kinds/kind';
import { listOf, show } from '../../model/text/show';
import { rawOrUtf16 } from '../../system/text/unicode';

// The rule and its proof know the same places in which a path can stand, so neither would notice one in another place.
// This looks for the old name in all the rest.

const buildScript = /(^|\/)(GNU)?makefile$|\.(mk|cmake|ld|icf|sct)$|(^|\/)CMakeLists\.txt$/i;
/** CubeMX calls its groups "Drivers/CMSIS" and the like, which no build reads. */
const groupName = /<GroupName>[^<]*|<group>\s*<name>[^<]*/g;

/** Says which of the final project files and build scripts still have a name that a move did away with. */
export async function mentionWarnings(
  store: ObjectStore,
  moves: readonly Move[],
  before: Oid,
  after: Oid,
): Promise<Warning[]> {
  const [old, files] = [await listFiles(store, before), await listFiles(store, after)];
  const inUse = new Set([...files.keys()].flatMap((path) => path.toLowerCase().split('/')));
  const wasThere = (from: string): boolean => [...old.keys()].some((path) => isWithin(path, from));
  const gone = moves.filter(({ from }) => from && !inUse.has(namePart(from).toLowerCase()) && wasThere(from));
  const texts = new Map<string, string>();
  for (const [path, entry] of gone.length ? files : []) {
    if (!isFile(entry) || !(holdsPaths(path) || buildScript.test(path))) continue;
    if (((await store.info(entry.oid))?.size ?? 0) > largestFollowed) continue;
    const text = rawOrUtf16(await store.blob(entry.oid));
    texts.set(path, respelt(text, referencesIn(path, text), () => '').replace(groupName, ''));
  }
  return gone.flatMap(({ from }) => {
    const name = namePart(from);
    const mention = mentionOf(name, old.has(from));
    const paths = [...texts].flatMap(([path, text]) => (mention.test(text) ? path : []));
    const [verb, object] = paths.length > 1 ? ['mention', 'them'] : ['mentions', 'it'];
    const message = `${listOf(paths)} still ${verb} ${show(name)}, in a place that Respin does not update. Look at ${object} before you build.`;
    return paths.length ? advice('project-mentions-old-name', message) : [];
  });
}

/** A folder's name is often a plain word, so it counts only beside a separator. */
function mentionOf(name: string, isOfFile: boolean): RegExp {
  const word = `(?<![\\w.-])${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?![\\w.-])`;
  // In XML, a slash also starts an end tag and ends an empty element.
  return new RegExp(isOfFile ? word : `(?<=(?<!<)/|\\\\)${word}|${word}(?=/(?!>)|\\\\)`, 'i');
}
