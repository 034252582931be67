import { Refusal } from '../../../app/model/refusals/refusal';

/** As base64, this still fits into one message. */
const mostBytes = 80e6;

/** A file that was chosen or dropped, in the form in which it travels to the engine. `cure` names another way in. */
export function base64Of(file: File, cure: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const refuse = (cause: string): void => reject(new Refusal('bad-file', `${file.name} ${cause}.`, cure));
    if (file.size > mostBytes) return refuse('is too large to add this way');
    const reader = new FileReader();
    reader.onload = () => resolve(/;base64,(.*)$/.exec(String(reader.result))?.[1] ?? '');
    reader.onerror = () => refuse('cannot be read: it may be a folder');
    reader.readAsDataURL(file);
  });
}
