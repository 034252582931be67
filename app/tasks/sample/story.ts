// The sample project's history, oldest first. Each commit has a key, which the files in resources/sample/ refer to.

export interface SampleCommit {
  key: string;
  /** In the authors' time zone. */
  date: string;
  message: string;
  /** Keys. By default, the commit listed before this one. */
  parents?: string[];
  /** Whether the IDE's output was made afresh, and committed along. */
  built?: true;
  author?: Author;
}

export interface Author {
  name: string;
  email: string;
}

export const benchEngineer: Author = { name: 'Bench Engineer', email: 'bench@example.com' };
const rfEngineer: Author = { name: 'RF Engineer', email: 'rf@example.com' };

export const commits: SampleCommit[] = [
  { key: 'start', date: '2017-02-06 09:12', message: 'First version, LED lights up' },
  { key: 'lcd', date: '2017-02-09 16:40', message: 'LCD driver' },
  { key: 'adc', date: '2017-02-21 11:05', message: 'Read forward and reflected power' },
  { key: 'project', date: '2017-03-07 14:31', message: 'Add the MPLAB X project', built: true },
  { key: 'comments', date: '2017-03-15 17:52', message: 'added some comments', built: true },
  { key: 'temperature', date: '2017-04-04 10:18', message: 'Show heatsink temperature', built: true },
  {
    key: 'swr',
    date: '2017-04-26 15:09',
    message: "Trip on high SWR\n\nUses the coupler maker's library.",
    built: true,
  },
  { key: 'serial', date: '2017-05-10 09:47', message: 'Imported serial code', built: true, author: rfEngineer },
  { key: 'baud', date: '2017-05-11 13:26', message: 'Serial at 38400 baud', built: true, author: rfEngineer },
  { key: 'idle', date: '2017-05-16 16:03', message: 'Idle hook for displays', parents: ['swr'] },
  { key: 'merge', date: '2017-05-22 08:55', message: "Merge branch 'serial'", parents: ['idle', 'baud'] },
  { key: 'i2c', date: '2017-06-13 11:44', message: 'I2C for the settings EEPROM', built: true },
  { key: 'menu', date: '2017-07-05 15:20', message: 'Settings menu', built: true },
  { key: 'version', date: '2017-08-21 10:02', message: 'Start 0.862', built: true },
  { key: 'release', date: '2017-08-29 16:37', message: 'Release 0.862', built: true },
  // None of these touches generated files, so that each lesson of the Edit screen can be had by itself.
  { key: 'debug', date: '2017-09-11 09:30', message: 'Debug prints' },
  { key: 'scale', date: '2017-09-12 14:16', message: 'adc: scale reflected power\n\nIt showed raw counts, not watts.' },
  {
    key: 'average',
    date: '2017-09-14 10:48',
    message: 'adc: average eight samples\n\nThe reflected reading flickered below 5 W.',
  },
  {
    key: 'retry',
    date: '2017-09-18 11:21',
    message: 'i2c: retry after a missed ACK\n\nThe EEPROM does not answer while it is still writing.',
  },
  { key: 'backlight', date: '2017-09-20 15:57', message: 'menu: add backlight setting' },
  { key: 'wip', date: '2017-09-20 18:34', message: 'wip' },
  { key: 'fast', date: '2017-09-21 10:10', message: 'Try a faster I2C clock' },
  { key: 'centred', date: '2017-09-25 09:41', message: 'lcd: add centred text', parents: ['wip'] },
  { key: 'banner', date: '2017-09-25 11:13', message: 'Show firmware version at boot' },
  { key: 'retry-fix', date: '2017-09-26 14:02', message: 'fixup! i2c: retry after a missed ACK' },
  { key: 'typo', date: '2017-09-27 08:49', message: 'fix typo' },
  { key: 'trips', date: '2017-09-28 16:25', message: 'Log SWR trips to EEPROM', parents: ['fast'] },
];

/** The commits that are not in its history are on `devel`. */
export const masterTip = 'typo';

export const tag = { name: 'v0.862', key: 'release', date: '2017-08-29 16:45', message: 'First production batch' };

/** The files that an editor saved with CRLF, from one commit until another saved them back. */
export const crlfSpells: { file: string; from: string; until?: string }[] = [
  { file: 'panel.c', from: 'comments', until: 'menu' },
  { file: 'lcd.c', from: 'comments', until: 'idle' },
  { file: 'serial.c', from: 'serial', until: 'baud' },
  { file: 'serial.h', from: 'serial' },
  { file: 'temperature.c', from: 'temperature' },
];
