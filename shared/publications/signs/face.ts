/** What one page of a sign shows. */
export interface SignPage {
  /** From the top. An empty line stays. */
  lines: string[];
  /** In the standard's words, or the supplier's code. `value` is a number on it, such as a speed limit. */
  pictograms: { name: string; value?: number }[];
  /** The type is what the bytes are, whatever the supplier calls them, and never one that can hold a script. */
  image?: { type: 'image/png' | 'image/bmp' | 'image/jpeg' | 'image/gif'; base64: string };
}

/** The `details` of a sign's status. A sign shows its pages in turn. */
export interface SignFace {
  pages: SignPage[];
}
