import { expect, test } from "vitest";
import { refusal } from "../support/api.ts";
import { newHub } from "../support/in-workerd.ts";

test("a movie's changes reach its rooms and the dashboards", async () => {
  const hub = newHub();
  const { status, headers, body: movie } = await hub.call("POST", "/resources/movies", { title: "Dusk" });
  expect([status, headers.get("Location")]).toEqual([201, expect.stringMatching(`/resources/movies/${movie.id}$`)]);
  const client = await hub.connect();
  await hub.put("rooms/1", { movie: movie.id });
  await hub.put(`movies/${movie.id}`, { title: "Dawn" });
  expect(await hub.get("movies")).toEqual({ movies: [{ id: movie.id, title: "Dawn" }] });
  await hub.remove(`movies/${movie.id}`);
  await expect.poll(() => client.updates().map((room) => room.movie?.title)).toEqual(["Dusk", "Dawn", undefined]);
  for (const method of ["GET", "DELETE"]) expect(await refusal(hub, method, `movies/${movie.id}`)).toMatch(/^404/);
  expect(await refusal(hub, "POST", "movies", {})).toBe("422 title is missing");
});
