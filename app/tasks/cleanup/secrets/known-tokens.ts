import { lintSource } from '@secretlint/core';
import { creator } from '@secretlint/secretlint-rule-preset-recommend';
import { type Hit, tokenHit } from './firmware-secrets';

const rule = (name: string): string => `@secretlint/secretlint-rule-${name}`;

// Private keys span lines, and are found apart. A comment in one file must not silence the next.
const config = {
  rules: [
    {
      id: rule('preset-recommend'),
      rule: creator,
      rules: ['privatekey', 'filter-comments'].map((name) => ({ id: rule(name), disabled: true })),
    },
  ],
};

/** The tokens of services that secretlint knows, each with the number of its line. One call for many lines is far quicker. */
export async function knownTokens(lines: readonly string[]): Promise<[line: number, Hit][]> {
  const content = lines.join('\n');
  const source = { content, filePath: 'lines.txt', ext: '.txt', contentType: 'text' } as const;
  const { messages } = await lintSource({ source, options: { config, maskSecrets: false, noPhysicFilePath: true } });
  return messages.flatMap(({ ruleId, range, loc }) => {
    const service = ruleId.replace(rule(''), '');
    const kind = /basicauth|database/.test(service) ? 'Password in an address' : `Token (${service})`;
    const value = content.slice(...range);
    return value.includes('\n') ? [] : tokenHit(kind, value).map((hit): [number, Hit] => [loc.start.line - 1, hit]);
  });
}
