const PREFIXED = /^[pnumkMG]?(V|A|W|Hz|Ω|F|g|N|Pa|bar|L|l|m|s|S|J|Torr|T)$/;
const OTHERS = new Set(
  `C K % ‰ PPM PPB PH RPM DB DBM PSI HPA CM IN CT OZ OZT LB DWT GN PCS MOM TOL TL TLH TLS TLT TLC TICAL BAHT MSG`.split(
    ' ',
  ),
);

/** One spelling for each unit: VDC is V, OHM is Ω, and degC is C. A prefix keeps its case, since mV is not MV. */
export function plainUnit(unit: string): string {
  const plain = unit
    .replace(/^(°|deg)/i, '')
    .replace(/^[µμ]/, 'u')
    .replace(/(?<=[VA])(DC|AC)$/, '')
    .replace(/(ohms?|\u2126)(4W)?$/i, 'Ω')
    .replace(/hz$/i, 'Hz');
  if (PREFIXED.test(plain)) return plain;
  return /^k?g$/i.test(plain) ? plain.toLowerCase() : plain.toUpperCase();
}

/** Any other word after a number may be a status, or the next number's label. */
export function isKnownUnit(unit: string): boolean {
  const plain = plainUnit(unit);
  return PREFIXED.test(plain) || OTHERS.has(plain);
}
