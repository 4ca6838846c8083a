const signatures: readonly (readonly [opening: string, kind: string])[] = [
  ["\x1f\x8b", "gzip data; decompress it first"],
  ["BZh", "bzip2 data; decompress it first"],
  ["\xfd7zXZ\0", "xz data; decompress it first"],
  ["\x28\xb5\x2f\xfd", "Zstandard data; decompress it first"],
  ["PK\x03\x04", "a zip archive; unpack it first"],
  ["!<arch>\n", "an ar archive (a static library); link it into an executable"],
  ["!<thin>\n", "an ar archive (a static library); link it into an executable"],
  ["MZ", "a Windows (PE) or DOS executable"],
  ["\xfe\xed\xfa\xce", "a Mach-O file"],
  ["\xfe\xed\xfa\xcf", "a Mach-O file"],
  ["\xce\xfa\xed\xfe", "a Mach-O file"],
  ["\xcf\xfa\xed\xfe", "a Mach-O file"],
  ["\xca\xfe\xba\xbe", "a universal Mach-O file or a Java class"],
  ["\0asm", "a WebAssembly module"],
  ["\x27\x05\x19\x56", "a U-Boot image; use the ELF file that it was made from"],
  ["#!", "a script"],
  ["version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"],
];

/** Says what a file is that people pass by mistake, in words that follow "it is". */
export function describeForeignFile(bytes: Uint8Array): string | undefined {
  if (bytes.length === 0) return "empty";
  const opening = String.fromCharCode(...bytes.subarray(0, 32));
  return signatures.find(([signature]) => opening.startsWith(signature))?.[1];
}
