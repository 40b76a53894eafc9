// The package gives its source as its types, which our strict settings reject. tsconfig.json points here.
export function compress(data: Uint8Array): Uint8Array;
export function decompress(data: Uint8Array): Uint8Array;
