import { CloudDownload, CloudUpload } from 'lucide-react';
import type { ReactNode } from 'react';
import { attempt } from '../state/notices';
import { fetchFrom, openSharePage, useServers, useShare } from '../state/share';
import { Button } from '../ui/button';

/** Fetch and Publish, where the repository has a server. */
export function ShareButtons(): ReactNode {
  const { server } = useServers();
  const isFetching = useShare(({ fetching }) => fetching !== null);
  if (!server) return null;
  return (
    <>
      <Button
        title={`Get what is new on ${server.name}`}
        disabled={isFetching}
        onClick={() => attempt(fetchFrom(server.name))}
      >
        <CloudDownload /> Fetch
      </Button>
      <Button title={`See what to send to ${server.name}`} onClick={() => openSharePage('publish')}>
        <CloudUpload /> Publish…
      </Button>
    </>
  );
}
