import type { languages } from 'monaco-editor/editor';

type Rule = languages.IMonarchLanguageRule;

const strings: Rule[] = [
  [/"(?:[^"\\]|\\.)*"/, 'string'],
  [/'(?:[^'\\]|\\.)'/, 'string'],
];
const cComments: Rule[] = [
  [/\/\/.*$/, 'comment'],
  [/\/\*/, 'comment', '@comment'],
];
const comment: Rule[] = [
  [/[^*]+/, 'comment'],
  [/\*\//, 'comment', '@pop'],
  [/\*/, 'comment'],
];
const preprocessor: Rule = [/^\s*#\s*(?:include|define|undef|ifn?def|if|elif|else|endif|error)\b/, 'keyword.directive'];

const makefile: languages.IMonarchLanguage = {
  tokenizer: {
    root: [
      [/#.*$/, 'comment'],
      [/^ *(?:-?include|ifn?eq|ifn?def|else|endif|define|endef|export|unexport|override|vpath)\b/, 'keyword'],
      [/^[\w.-]+(?=\s*[:+?!]?=)/, 'variable'],
      [/^[^\s:=#$][^:=#$]*(?=:(?!=))/, 'type'],
      [/\$[({][\w.-]+[)}]|\$[@<^?*%+|]/, 'variable'],
      [/\$[({][\w-]+/, 'keyword'],
      ...strings,
      [/[\w.-]+/, ''],
    ],
  },
};

/** GNU ld scripts, which XC16 and XC32 use too, and MPLINK's. */
const linkerScript: languages.IMonarchLanguage = {
  tokenizer: {
    root: [
      ...cComments,
      preprocessor,
      ...strings,
      [
        /(?:MEMORY|SECTIONS|ENTRY|OUTPUT_\w+|INCLUDE|INPUT|GROUP|EXTERN|OPTIONAL|PROVIDE(?:_HIDDEN)?|KEEP|SORT\w*|ALIGN|AT|ORIGIN|LENGTH|NOLOAD|SIZEOF|LOADADDR|ADDR|ABSOLUTE|DEFINED|ASSERT|BYTE|SHORT|LONG|FILL|LIBPATH|FILES|CODEPAGE|DATABANK|ACCESSBANK|SHAREBANK|SECTION|STACK|PROTECTED|NAME|START|END)\b/,
        'keyword',
      ],
      [/\.[a-zA-Z_][\w.]*/, 'type'],
      [/(?:0[xX][\da-fA-F]+|\d+)[KM]?\b/, 'number'],
      [/\w+/, ''],
    ],
    comment,
  },
};

/** PIC (MPASM, pic-as, XC16) and ARM (GNU, Keil) share file endings, so one grammar knows both. */
const assembler: languages.IMonarchLanguage = {
  ignoreCase: true,
  tokenizer: {
    root: [
      [/;.*$|@(?:\s.*)?$/, 'comment'],
      ...cComments,
      preprocessor,
      [/^\s*[\w.$]+:/, 'type'],
      [/[bhdoa]'[^']*'|#?-?(?:0x[\da-f]+|0b[01]+|\d[\da-f]*h|\.?\d+)\b/, 'number'],
      ...strings,
      [
        /(?:\.[a-z_]\w*|__config|config|list|processor|radix|org|equ|set|res|cblock|endc|macro|endm|banksel|pagesel|psect|udata\w*|code|global|extern|include|if|ifn?def|else|endif|end|d[bwt]|area|export|import|proc|endp|dc[bwd]|space|align|thumb|preserve8)\b/,
        'keyword.directive',
      ],
      [
        /(?:[rw](?:1[0-5]|\d)|[sd]\d\d?|sp|lr|pc|wreg|w|f|status|fsr\d?|indf\d?|pclath|[acx]psr|primask|[mp]sp)\b/,
        'variable',
      ],
      // A mnemonic is the first word after the label column, or after a label.
      [/^\s+(?=[a-z_])/, '', '@mnemonic'],
      [/^[a-z_]\w*/, 'type'],
      [/(?:mov|add|sub|ldr|str|b[cs]f|btfs|goto|call|ret|clr|nop|push|pop)[a-z]{0,4}\b/, 'keyword'],
      [/\w+/, ''],
    ],
    mnemonic: [
      [/\w+:/, 'type', '@pop'],
      [/[\w.]+/, 'keyword', '@pop'],
    ],
    comment,
  },
};

const intelHex: languages.IMonarchLanguage = {
  tokenizer: { root: [[/^(:\w\w)(\w{4})(\w\w)(\w*)(\w\w)$/, ['comment', 'number', 'keyword', '', 'comment']]] },
};

/** Languages that Monaco lacks, with the file names that they are for. */
export const grammars = [
  { id: 'makefile', files: /^(gnu)?makefile([-.].*)?$|\.(mk|mak)$/i, lineComment: '#', grammar: makefile },
  { id: 'linker-script', files: /\.(ld|lds|gld|lkr)$/i, lineComment: undefined, grammar: linkerScript },
  { id: 'assembler', files: /\.(s|asm|as|inc)$/i, lineComment: ';', grammar: assembler },
  { id: 'intel-hex', files: /\.(hex|ihx|eep)$/i, lineComment: undefined, grammar: intelHex },
];
