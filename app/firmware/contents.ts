import type { OutputKind } from './file-names';
import type { KnownFile } from './files';

/** Microchip (two), TI (two), Atmel, x86, x64 and ARM. */
const coffMachines = new Set([0x1234, 0x1240, 0xc1, 0xc2, 0xa12, 0x14c, 0x8664, 0x1c0, 0x1236]);

const texts: [OutputKind, RegExp][] = [
  ['object', /^((;.*\s+)?[XDQ][HL][234]?\r?\nH |BC\xc0\xde|\xca\xfe\xba\xbe)/],
  ['dependencies', /^(#.*\s+)*[^\n=#]*\.(o|obj|p1|rel|d)"?\s*:(\s|$)/i],
  ['map', /^\s*(Archive member included|Allocating common symbols|Discarded input sections|Memory Configuration)/],
  ['map', /^\s*(\f?(BL|LX)51 |ASxxxx Linker|Internal RAM layout|MPLINK |Component: ARM Compiler|ARM Linker)/],
  ['listing', /^\s*(\S.*:\s+file format \S+|\S* ?GAS |[AC]X?51 (MACRO|COMPILER)|MPASM |\d+ ;-{20})/],
  ['notes', /^(;-+\s+; File Created by SDCC|\s*#(line)? [01] ")/],
];

/** What a file is, by its first bytes. */
function outputKindIn(start: Buffer): OutputKind | undefined {
  if (start.length >= 20 && start.toString('latin1', 0, 4) === '\x7fELF') {
    const type = start[5] === 2 ? start.readUInt16BE(16) : start.readUInt16LE(16);
    return type === 1 ? 'object' : 'program';
  }
  if (start.length >= 20 && start.includes(0) && (coffMachines.has(start.readUInt16LE(0)) || isOmf(start)))
    return 'object';
  const text = start.toString('latin1');
  return texts.find(([, begins]) => begins.test(text))?.[0];
}

/** Intel's and Keil's format: the first record is a header, whose bytes add up to zero. */
function isOmf(start: Buffer): boolean {
  const end = 3 + start.readUInt16LE(1);
  if (![0x02, 0x70, 0x80].includes(start.readUInt8(0)) || end > start.length) return false;
  return start.subarray(0, end).reduce((sum, byte) => sum + byte, 0) % 256 === 0;
}

/** What every version of a file was. An interrupted build leaves empty ones, which say nothing. */
export async function outputKindOfVersions(file: KnownFile): Promise<OutputKind | undefined> {
  const kinds = new Set((await file.starts()).filter(({ length }) => length).map(outputKindIn));
  return kinds.size === 1 ? [...kinds][0] : undefined;
}
