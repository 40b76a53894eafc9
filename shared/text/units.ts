const PREFIXED = /^[pnumkMG]?(V|A|W|Hz|Ω|F|g|N|Pa|bar|L|m|s|S|J|Torr|T)$/;
const OTHERS = new Set(
  `C K % ‰ PPM PPB PH RPM DB DBM PSI HPA MMHG INHG ATM CM IN CT OZ OZT LB DWT GN PCS MOM TOL TL TLH TLS TLT TLC TICAL BAHT MSG`.split(
    ' ',
  ),
);
/** Such as mL/min and µS/cm, but not N/A. */
const RATIO = /\/(s|sec|min|h|hr|[md]?l|c?m|k?g)$/i;

/** Instruments with only capitals write these so. There is no megabar or megatorr in a lab. */
const IN_CAPITALS: Record<string, string> = {
  KV: 'kV',
  KW: 'kW',
  KΩ: 'kΩ',
  KHz: 'kHz',
  KG: 'kg',
  KPA: 'kPa',
  G: 'g',
  PA: 'Pa',
  UV: 'uV',
  UA: 'uA',
  UW: 'uW',
  UF: 'uF',
  BAR: 'bar',
  MBAR: 'mbar',
  TORR: 'Torr',
  MTORR: 'mTorr',
};

function plainPart(unit: string): string {
  const plain = unit
    .replace(/^(°|deg)/i, '')
    .replace(/^[µμ]/, 'u')
    .replace(/(?<=[VA])(DC|AC)$/, '')
    .replace(/(ohms?|\u2126)(4W)?$/i, 'Ω')
    .replace(/hz$/i, 'Hz')
    .replace(/^([umn]?)l$/, '$1L');
  if (PREFIXED.test(plain)) return plain;
  const capitals = plain.toUpperCase().replace('HZ', 'Hz');
  return IN_CAPITALS[capitals] ?? capitals;
}

/** One spelling for each unit: VDC is V, OHM is Ω, and degC is C. A prefix keeps its case, since mV is not MV. */
export function plainUnit(unit: string): string {
  return unit.split('/').map(plainPart).join('/');
}

/** Any other word after a number may be a status, or the next number's label. */
export function isKnownUnit(unit: string): boolean {
  const plain = plainUnit(unit);
  return PREFIXED.test(plain) || OTHERS.has(plain) || RATIO.test(unit);
}
