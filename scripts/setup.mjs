// npm run setup: all that "npm start" prepares, trying failed downloads again.
import { fetchDownloads } from './downloads.mjs';
import { installAndBuild } from './install.mjs';

installAndBuild();
await fetchDownloads({ retry: true });
