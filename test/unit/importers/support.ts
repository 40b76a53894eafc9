import { importBytes } from '../../../main/importers/import-file';

/** Text and bytes go in as they are, and anything else as JSON. */
export function read(content, options?) {
  const text = typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content);
  return importBytes(Buffer.from(text), 'file', options);
}

export function npy(header: string, data: Buffer, major = 1) {
  const length = Buffer.alloc(major === 1 ? 2 : 4);
  length.writeUInt16LE(header.length + 1);
  const magic = Buffer.from('\x93NUMPY', 'latin1');
  return Buffer.concat([magic, Buffer.from([major, 0]), length, Buffer.from(`${header}\n`), data]);
}
