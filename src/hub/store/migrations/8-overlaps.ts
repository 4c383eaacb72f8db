// A rise in a counter's totals can hold people whom a head count after this time has seen already.
export default "ALTER TABLE events ADD COLUMN overlaps_from INTEGER;";
