import { editorOptions, languageOf, monaco } from '.';

const warmed = new Set<string>();

/** Monaco's first editor takes several times as long as the next: it starts services, measures fonts and loads a grammar. */
export function warmUpFor(path: string): void {
  const language = languageOf(path);
  if (warmed.has(language)) return;
  warmed.add(language);
  const unseen = document.body.appendChild(document.createElement('div'));
  Object.assign(unseen.style, { position: 'fixed', visibility: 'hidden', width: '400px', height: '100px' });
  const editor = monaco.editor.create(unseen, { ...editorOptions, value: 'warm\nup', language });
  editor.render(true);
  editor.dispose();
  unseen.remove();
}
