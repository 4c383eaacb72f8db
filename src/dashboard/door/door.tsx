import type { Room } from "../../client/index.ts";
import { figure, plural } from "../../common/words.ts";
import { here } from "../app/address.ts";
import { findRoom, type Live } from "../app/live.ts";
import { useStayAwake } from "../app/stay-awake.ts";
import type { ViewProps } from "../app/view.ts";
import { Icon, type IconName } from "../ui/icons.tsx";
import { Notices } from "../ui/notices.tsx";
import { useTitle } from "../ui/page.tsx";
import { RoomPicker } from "../ui/room-picker.tsx";

interface Verdict {
  look: "go" | "stop" | "unsure";
  icon: IconName;
  headline: string;
  detail: string;
}

/** The cause is for staff. A guest needs only to know whom to turn to. */
const UNSURE: Verdict = { look: "unsure", icon: "info", headline: "Please ask staff", detail: "" };

function verdictFor({ occupation, capacity, doubts }: Room, { status }: Live): Verdict {
  if (status !== "live" || occupation === null || doubts) return UNSURE;
  if (capacity !== null && occupation >= capacity)
    return { look: "stop", icon: "full", headline: "Please wait", detail: "No places left" };
  const detail = capacity === null ? `${figure(occupation)} inside` : `${plural(capacity - occupation, "place")} left`;
  return { look: "go", icon: "ok", headline: "Come in", detail };
}

export function Door({ live, session }: ViewProps) {
  const room = here.subject === undefined ? undefined : findRoom(live, here.subject);
  if (room) return <Sign room={room} live={live} />;
  return <RoomPicker title="Door sign" question="Which door is this sign for?" live={live} session={session} />;
}

function Sign({ room, live }: { room: Room; live: Live }) {
  useStayAwake();
  useTitle(room.name);
  const { look, icon, headline, detail } = verdictFor(room, live);
  // Guests read this screen. Alerts are for staff, and another room's notice is not for this door.
  const notices = live.notices.filter((notice) => !notice.alert && (notice.room ?? room.room) === room.room);
  return (
    <main class={`sign ${look}`}>
      <div>
        <h1>{room.name}</h1>
        {room.movie && <p class="movie">{room.movie.title}</p>}
      </div>
      <div class="verdict" role="status">
        <Icon name={icon} />
        <p class="headline">{headline}</p>
        <p class="detail">{detail}</p>
      </div>
      <div>
        <Notices live={{ ...live, notices }} />
      </div>
    </main>
  );
}
