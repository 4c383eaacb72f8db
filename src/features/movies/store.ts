import type { Database } from "../../hub/store/database.ts";
import type { Store } from "../../hub/store/store.ts";
import type { Movie } from "../../protocol/index.ts";

class MovieStore {
  constructor(private readonly db: Database) {}

  list(): Movie[] {
    return this.db.all("SELECT id, title FROM movies ORDER BY id");
  }

  find(id: number): Movie | undefined {
    return this.db.first("SELECT id, title FROM movies WHERE id = ?", id);
  }

  create(title: string): Movie {
    return this.db.first("INSERT INTO movies (title) VALUES (?) RETURNING id, title", title) as Movie;
  }

  save({ id, title }: Movie): void {
    this.db.run("UPDATE movies SET title = ? WHERE id = ?", title, id);
  }

  remove(id: number): void {
    this.db.run("DELETE FROM movies WHERE id = ?", id);
  }
}

export const moviesIn = ({ store }: { store: Store }): MovieStore => new MovieStore(store.db);
