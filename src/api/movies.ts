import * as v from "valibot";
import { LIMITS } from "../limits.ts";
import type { Movie } from "../protocol.ts";
import { line } from "../schema.ts";
import type { Change } from "../venue/change.ts";
import { type Call, created, found, operation, requireSpace } from "./operation.ts";
import * as shapes from "./shapes.ts";

const MovieBody = v.object({ title: line(200) });

function findMovie({ venue, params: { id = "" } }: Call): Movie {
  return found(/^\d+$/.test(id) ? venue.store.movies.find(Number(id)) : undefined, "movie", id);
}

function updateRoomsShowing({ id }: Movie, change: Change, movieId: number | null): void {
  for (const room of change.store.rooms.list()) if (room.movieId === id) change.updateRoom(room, { movieId });
}

export const listMovies = operation({
  summary: "Every movie.",
  returns: v.object({ movies: v.array(shapes.Movie) }),
  run: ({ venue }) => ({ movies: venue.store.movies.list() }),
});

export const postMovie = operation({
  summary: "Add a movie.",
  body: MovieBody,
  status: 201,
  returns: shapes.Movie,
  run(call) {
    const { movies } = call.venue.store;
    requireSpace(movies.list().length, LIMITS.movies, "movies");
    const movie = call.venue.change(() => movies.create(call.body.title));
    return created(call, `/resources/movies/${movie.id}`, movie);
  },
});

export const getMovie = operation({ summary: "One movie.", returns: shapes.Movie, run: findMovie });

export const putMovie = operation({
  summary: "Change a movie's title.",
  body: MovieBody,
  returns: shapes.Movie,
  run(call) {
    const movie = { ...findMovie(call), title: call.body.title };
    call.venue.change((change) => {
      change.store.movies.save(movie);
      updateRoomsShowing(movie, change, movie.id);
    });
    return movie;
  },
});

export const deleteMovie = operation({
  summary: "Remove a movie, and clear it from its rooms.",
  status: 204,
  run(call) {
    const movie = findMovie(call);
    call.venue.change((change) => {
      change.store.movies.remove(movie.id);
      updateRoomsShowing(movie, change, null);
    });
  },
});
