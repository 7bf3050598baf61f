/** Also one that was cut short or mistyped. */
const PASSKEY_LIKE = /[A-Za-z0-9]{30,}|[0-9a-fA-F]{20,}/g;
const SCIENTIFIC = /^\d([.,]\d+)?e[+-]\d+$/i;

/** A slipped column can put a passkey anywhere. */
export function hidePasskeys(text: string): string {
  return text.replace(PASSKEY_LIKE, "(hidden)");
}

/** A cell as a page or message may show it. */
export function shown(cell: string): string {
  return hidePasskeys(cell).slice(0, 200);
}

export function holdsPasskey(text: string): boolean {
  return /[0-9a-f]{32}/i.test(text);
}

export function isScientific(cell: string): boolean {
  return SCIENTIFIC.test(cell);
}

export function wasTurnedIntoNumber(passkey: string): boolean {
  // Spreadsheets keep 15 digits and pad the rest with zeros.
  const isRounded = /^[1-9][\d,. ]+$/.test(passkey) && /0{12}$/.test(passkey.replace(/\D/g, ""));
  return isRounded || isScientific(passkey);
}
