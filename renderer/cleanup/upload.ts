import { Refusal } from '../../app/refusal';

const mostBytes = 80e6;

/** A chosen file, in the form in which it travels to the engine. */
export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const refuse = (cause: string, cure: string): void =>
      reject(new Refusal('bad-file', `${file.name} ${cause}.`, cure));
    if (file.size > mostBytes) return refuse('is too large to add here', 'Use "respin cleanup --inject" for it.');
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(',')[1] ?? '');
    reader.onerror = () => refuse('cannot be read', 'Choose it again.');
    reader.readAsDataURL(file);
  });
}
