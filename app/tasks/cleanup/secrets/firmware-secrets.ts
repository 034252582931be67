import { removedText, type Replacement } from '../../../model/rules/replacements';

// The secrets that firmware has, and that general scanners miss.

export interface Hit {
  kind: string;
  name: string | null;
  value: string;
  /** What to replace so that the value is gone, and the source still compiles. */
  replacements: Replacement[];
}

const literal = (find: string, other = removedText): Replacement => ({ how: 'literal', find, with: other });

/** A name's words, whether it is written WIFI_PASS or wifiPass. */
const wordsOf = (name: string): string =>
  ` ${name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\W_\d]+/g, ' ')
    .trim()
    .toLowerCase()} `;

const password = /(password|passwd|passphrase|passcode| pass| pwd| pw|psk) $/;
const token =
  /(secret| (api|auth|access|bot|bearer|device|private) ?token|(api|app|nwks?|apps|nwk s|app s|aes|private|priv|secret|access|encryption|signing|master|wifi|wpa|wep|sas|device|write) ?key| auth) $/;
const notAValue =
  / (public|pub|prompt|msg|label|str|text|err|error|cmd|field|header|param|tag|fmt|format|nvs|topic|url|path|file|enter|wrong|low|high|band|test result|default text) /;

function kindOf(name: string): string | null {
  const words = wordsOf(name);
  if (notAValue.test(words) || (/^ (pass|pw) $/.test(words) && name !== 'pass')) return null;
  return password.test(words) ? 'Password' : token.test(words) ? 'Key or token' : null;
}

/** What stands in for a value, or asks for one. */
function isPlaceholder(value: string): boolean {
  return (
    value.length < 4 ||
    /^(.)\1*$|^[<[{($%*]|[:>?]\s*$|%[sd]|\\[nr]|\$\{|\.\.\.|xxx|\*\*\*|^(true|false|null|none|pass(ed)?|fail(ed)?)$/i.test(
      value,
    ) ||
    /your|change.?(me|it|this)|example|placeholder|replace|insert|enter |here\b|dummy|^(my|the|wifi|some)?[ _-]?(pass(word|wd|phrase)?|secret|token|(api)?[ _-]?key)$/i.test(
      value,
    ) ||
    (/ .* /.test(value) && /password|key|token/i.test(value))
  );
}

/** A short or ordinary word is replaced only with what stands around it, since other code can have it too. */
function replacementsFor(value: string, before: string, after: string): Replacement[] {
  const isDistinct = value.length >= 8 && /[a-z]/i.test(value) && /[^a-z]/i.test(value);
  return [isDistinct ? literal(value) : literal(before + value + after, before + removedText + after)];
}

/** Lines without one of these need no closer look. */
const telltale = /pass|pwd|_pw|psk|secret|token|key|auth|begin/i;
const named =
  /(?:#\s*define\s+(\w+)\s+\(?|(\w+)["']?\s*(?:\[\s*\w*\s*\])?\s*(?:PROGMEM\s*)?[=:]\s*(?:F\()?)(["'])((?:(?!\3)[^\\]|\\.)*)\3/g;
const setting = /^\s*(?:export\s+)?([A-Za-z][\w.]*)(=| = )([^\s"';#(){}]+)\s*$/;
/** ESPHome and its like. A value that starts with ! or * only refers to one. */
const yamlSetting = /^\s*(?:- )?([A-Za-z][\w.-]*)(: +)([^\s"'#!*&|>[{]\S*)\s*(?: #.*)?$/;
const joining = /\b(?:WiFi\.(?:begin|softAP)|[wW]i[fF]iMulti\.addAP)\s*\(\s*[^,()]+,\s*"((?:[^"\\]|\\.)*)"/;

export function secretsInLine(line: string, path: string): Hit[] {
  if (line.length > 2000 || (!telltale.test(line) && !line.includes('AP'))) return [];
  const hits: Hit[] = [];
  const note = (kind: string | null, name: string | null, value: string, before = '"', after = '"'): void => {
    const isItsName =
      name &&
      wordsOf(name)
        .replaceAll(' ', '')
        .endsWith(wordsOf(value).replaceAll(' ', '') || '\0') &&
      !/\d/.test(value);
    if (kind && !isPlaceholder(value) && !isItsName)
      hits.push({ kind, name, value, replacements: replacementsFor(value, before, after) });
  };
  for (const [, defined, assigned = '', quote, value = ''] of line.matchAll(named))
    note(kindOf(defined ?? assigned), defined ?? assigned, value, quote, quote);
  note('Password', 'Wi-Fi', joining.exec(line)?.[1] ?? '');
  const [, name, sign = '', value = ''] =
    (/(^|\/)\.env|\.(ini|conf|cfg|properties|env)$/.test(path) && setting.exec(line)) ||
    (/\.ya?ml$/.test(path) && yamlSetting.exec(line)) ||
    [];
  if (name) note(kindOf(name), name, value, name + sign, '');
  return hits;
}

const pem = /-----BEGIN (?:[A-Z\d]+ )*PRIVATE KEY(?: BLOCK)?-----([^]{60,20000}?)-----END /g;
const array = /\b(\w+)\s*\[\s*\w*\s*\]\s*(?:PROGMEM\s*)?=\s*\{((?:\s*0[xX][\da-fA-F]{1,8}[uU]?\s*,?){4,4096})\s*\}/g;

/** Those that span lines. */
export function secretsInText(text: string): Hit[] {
  const hits: Hit[] = [];
  for (const [, body = ''] of text.includes('PRIVATE KEY') ? text.matchAll(pem) : []) {
    const lines = body.replaceAll('\\n', '\n').match(/[A-Za-z\d+/=]{16,}/g) ?? [];
    if (lines.join('').length >= 60)
      hits.push({
        kind: 'Private key',
        name: null,
        value: lines.join('\n'),
        replacements: lines.map((line) => literal(line)),
      });
  }
  for (const { index } of text.matchAll(/(?:key|secret|psk)\w*\s*\[\s*\w*\s*\]/gi)) {
    const start = text.lastIndexOf('\n', index) + 1;
    array.lastIndex = 0;
    const match = array.exec(text.slice(start, start + 40_000).split(';', 1)[0] ?? '');
    const [, name = '', body = ''] = match ?? [];
    const numbers = body.match(/(?<=0[xX])[\da-fA-F]+/g) ?? [];
    const isKey = kindOf(name) ?? (/^ key $/.test(wordsOf(name)) ? 'key' : null);
    const steps = new Set(numbers.slice(1).map((each, n) => parseInt(each, 16) - parseInt(numbers[n] ?? '', 16)));
    // A count or a row of zeros is only a stand-in.
    if (isKey && numbers.join('').length >= 28 && steps.size > 2)
      hits.push({
        kind: 'Key as an array',
        name,
        value: body.trim(),
        replacements: [literal(body.trim(), `0 /* ${removedText} */`)],
      });
  }
  return hits;
}

/** For what secretlint finds. */
export function tokenHit(kind: string, value: string): Hit[] {
  const inAddress = /:\/\/[^:/]*:([^@]+)@/.exec(value)?.[1];
  const isStandIn = /\$\{|%s|<\w+>|example|your/i.test(value) || (!!inAddress && isPlaceholder(inAddress));
  return isStandIn ? [] : [{ kind, name: null, value, replacements: [literal(value)] }];
}
