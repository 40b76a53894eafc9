/** Of the text between a packet's first character and its colon. */
export function checksumOf(body: string): string {
  let sum = 0;
  for (let index = 0; index < body.length; index++) sum += body.charCodeAt(index);
  return (-sum & 0xff).toString(16).toUpperCase().padStart(2, '0');
}
