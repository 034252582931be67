import { type ReactElement, type ReactNode, useState } from 'react';
import type { Resolution } from '../../../app/model/conflict/schema';
import type { Oid } from '../../../app/model/git/oid';
import { isImage } from '../../../app/model/git/paths';
import { type Encoding, isUtf16 } from '../../../app/model/text/encoding-names';
import { Button } from '../../ui/button';
import { ProblemCallout } from '../../ui/callout';
import { Working } from '../../ui/working';
import { blobOf } from './edited-file';
import { Frame, type Surround } from './frame';
import { SettingsConflict } from './settings-conflict';
import { TextConflict } from './text-conflict';
import { useEditedFile } from './use-edited-file';
import { useSettingsView } from './use-settings-view';
import { WholeFile } from './whole-file';

interface Props extends Omit<Surround, 'files'> {
  children: ReactNode;
  onResolved(): void;
  onCount(undecided: number): void;
}

const tooLarge = 'It is over 4 MiB or 100,000 lines, which is too large to merge line by line.';

/** Opens one conflict, and shows it line by line or as a choice between whole files. */
export function FileEditor({ children, onResolved, onCount, ...rest }: Props): ReactElement {
  const { source, item } = rest;
  const [encoding, setEncoding] = useState<Encoding | null>(null);
  const [wantsLines, setWantsLines] = useState(false);
  const [earlierDisk, setEarlierDisk] = useState<Oid | null>(null);
  const loaded = useEditedFile(item, source.hunkAnswers, encoding, earlierDisk);
  const { settings, isLoading, ...projectParts } = useSettingsView(item, loaded);
  const surround = { ...rest, ...projectParts, files: children };

  if (isLoading || loaded.kind === 'loading' || loaded.kind === 'failed') {
    const back = encoding && <Button onClick={() => setEncoding(null)}>Back to the file</Button>;
    return (
      <Frame {...surround}>
        <div className="empty">
          {loaded.kind === 'failed' ? (
            <ProblemCallout problem={loaded.problem} actions={back} />
          ) : (
            <Working doing="Merging" />
          )}
        </div>
      </Frame>
    );
  }

  const resolve = async (given: Omit<Resolution, 'key'>): Promise<void> => {
    await item.resolve(given, loaded.disk);
    onResolved();
  };
  if (settings) return <SettingsConflict {...surround} {...settings} {...{ resolve, onCount }} />;
  if (loaded.kind !== 'text') {
    const caution = { whole: '', binary: 'It is not text, so the two cannot be combined.', 'too-large': tooLarge }[
      loaded.kind
    ];
    return <WholeFile {...surround} {...{ resolve, caution }} />;
  }

  // Each line of an image is valid by itself, so a mixture would look sound and be the image of no build.
  if (isImage(item.conflict.path)) {
    const caution =
      'It is a firmware image, and a mixture of two would not run. Take one, and build it again afterwards.';
    return <WholeFile {...surround} {...{ resolve, caution }} />;
  }
  const isMarkedBinary = item.conflict.kind === 'binary' && !isUtf16(loaded.file.opened.encoding);
  const caution = isMarkedBinary ? 'Your .gitattributes says not to merge it as text.' : '';
  if (!wantsLines && (caution || (item.answer && !blobOf(item.answer)))) {
    return <WholeFile {...surround} {...{ resolve, caution }} onLines={() => setWantsLines(true)} />;
  }
  return (
    <TextConflict
      {...surround}
      {...{ resolve, onCount }}
      file={loaded.file}
      Editor={loaded.Editor}
      onEncoding={setEncoding}
      onEarlierDisk={setEarlierDisk}
    />
  );
}
