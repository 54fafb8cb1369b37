/** The last line of defence, for text that is not ours: a mistyped flag, or an error from the user's code. */
export function maskPasswords(text: string): string {
  // The word itself stays, since our hints show the form of a URL with it.
  return text
    .replace(/(:\/\/[^\s:/]*:)(?!password@[^\s@]*(?:\s|$))\S+@/g, '$1***@')
    .replace(/([?&][\w-]*password\d?=)[^\s&'"]+/gi, '$1***');
}
