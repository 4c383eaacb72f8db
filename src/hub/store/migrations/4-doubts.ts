// What doubts are judged by. Each is a column of a row that is written anyway.
export default `
  ALTER TABLE rooms ADD COLUMN marks TEXT;
  ALTER TABLE rooms ADD COLUMN notes TEXT;
  ALTER TABLE events ADD COLUMN marks TEXT; -- on checkpoints only
  ALTER TABLE events ADD COLUMN guessed INTEGER;
  ALTER TABLE sources ADD COLUMN details TEXT;`;
