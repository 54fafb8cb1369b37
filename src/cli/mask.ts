/** The last line of defence, for text that is not ours: a mistyped flag, or an error from the user's code. */
export function maskPasswords(text: string): string {
  return text.replace(/(:\/\/[^\s:/]*:)\S+@/g, '$1***@').replace(/([?&]password=)[^\s&'"]+/gi, '$1***');
}
