import type { Movie } from "../../client/index.ts";
import { useResource } from "../app/resource.ts";
import { Field, Form } from "../ui/form.tsx";
import { List, Section } from "../ui/parts.tsx";

function Title({ value }: { value?: string }) {
  return (
    <Field label="Title" wide>
      <input name="title" defaultValue={value} maxLength={200} required />
    </Field>
  );
}

export function Movies() {
  const movies = useResource<Movie>("movies");
  return (
    <>
      <Section title="Add a movie" hint="Choose where it is showing under Rooms.">
        <Form label="New movie" action="Add movie" adds onSubmit={movies.add}>
          <Title />
        </Form>
      </Section>
      <Section title="Movies">
        <List {...movies} empty="There are no movies yet." idOf={({ id }) => id}>
          {({ id, title }) => (
            <Form
              label={`Movie ${id}`}
              action="Save"
              onSubmit={(fields) => movies.change(id, fields)}
              remove={{ question: `Remove ${title}? It is cleared from its rooms.`, onRemove: () => movies.remove(id) }}
            >
              <Title value={title} />
            </Form>
          )}
        </List>
      </Section>
    </>
  );
}
