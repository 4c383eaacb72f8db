/** A room id as it is shown. Spreadsheets turn 1 into 1.0, so a zero fraction is dropped. */
export function roomSpelling(id: string | number): string {
  return String(id)
    .trim()
    .normalize("NFC")
    .replace(/^(\d+)\.0+$/, "$1");
}

/**
 * What two spellings of one room share. Going through upper case also joins ß with ss, and ς with σ.
 * Nobody can see a no-break space or a doubled one, so neither makes another room.
 */
export function roomKey(id: string): string {
  if (/^[a-z\d]+$/.test(id)) return id;
  return roomSpelling(id).toUpperCase().toLowerCase().normalize("NFC").replace(/\s+/g, " ");
}
