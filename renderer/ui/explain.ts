import { glossary } from './glossary';

// The everyday ones (commit, branch, tag) would put a tip on half the window.
const everyday = new Set(['commit', 'branch', 'tag', 'merge', 'conflict']);
const terms = Object.entries(glossary)
  .filter(([word]) => !everyday.has(word))
  .map(([word, meaning]) => ({
    pattern: new RegExp(
      `(?<![\\w-])(un)?${word.replace('.', '\\.').replace(/e$/, 'e?')}(e?s|e?d|ing)?\\b`,
      word === 'HEAD' ? '' : 'i',
    ),
    tip: `${word}: ${meaning}`,
  }));

/** Text that belongs to the user: commit messages, names and code. */
const userText = '.subject, .graph-subject, .message, .mono, code, textarea, .monaco-editor, .sheet';

/**
 * Makes Git's words explain themselves on hover, in any text that has no tip of its own. Many of those texts come from
 * the engine as plain sentences, so this works on the page and not in each component.
 */
export function explainOnHover(): void {
  addEventListener('pointerover', ({ target }) => {
    if (!(target instanceof HTMLElement) || target.closest(`[title], ${userText}`)) return;
    const text = [...target.childNodes].map((node) => (node instanceof Text ? node.data : ' ')).join('');
    const tips = terms.flatMap(({ pattern, tip }) => (pattern.test(text) ? tip : []));
    if (!tips.length) return;
    target.title = tips.join('\n');
    target.addEventListener('pointerout', () => target.removeAttribute('title'), { once: true });
  });
}
