import { DonorFileParser } from "@/lib/sources/donor-file/parser";

/** Parses a whole file, in pieces of `size` bytes. */
export function parseDonors(file, teams, { size = Infinity, of = "members" } = {}) {
  const parser = new DonorFileParser(of, teams);
  for (let start = 0; start < file.length; start += size)
    parser.push(file.subarray(start, start + size));
  parser.end();
  return parser;
}
