import * as z from 'zod';
import { parseDocument } from '../../shared/file-format';
import { profileSchema, type Profile } from '../../shared/profiles/profile';
import { readJsonFile, writeJsonFile } from '../files/json-file';

const FORMAT = 'benchline-profile';
const LARGEST_PROFILE_BYTES = 2 ** 20;

const fileSchema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(1),
  profile: profileSchema,
});

export async function readProfileFile(path: string): Promise<Profile> {
  const value = await readJsonFile(path, LARGEST_PROFILE_BYTES);
  return parseDocument(fileSchema, value, { format: FORMAT, source: path }).profile;
}

export function writeProfileFile(path: string, profile: Profile): Promise<void> {
  return writeJsonFile(path, { format: FORMAT, version: 1, profile });
}
