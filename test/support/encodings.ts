/** Ways in which editors save a text: the encoding, the byte order mark and the line end. */
export const SAVED_FORMS = [
  ['utf-8', '', '\n'],
  ['utf-8', '\ufeff', '\r\n'],
  ['utf-16le', '\ufeff', '\r\n'],
  ['utf-16be', '\ufeff', '\n'],
  ['windows-1252', '', '\r\n'],
] as const;
