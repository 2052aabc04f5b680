export interface SensitiveMatch {
  /** For a message: "a card number". */
  what: string;
  offset: number;
  /** Never to be printed. */
  value: string;
}
