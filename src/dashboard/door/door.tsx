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
import { doubtAbout } from "../ui/words.ts";

interface Verdict {
  look: "go" | "stop" | "unsure";
  icon: IconName;
  headline: string;
  detail: string;
}

function verdictFor({ occupation, capacity, silentSources }: Room, { status }: Live): Verdict {
  const unsure = (detail: string): Verdict => ({ look: "unsure", icon: "info", headline: "Please ask staff", detail });
  if (status !== "live") return unsure(status === "connecting" ? "Connecting…" : "This sign is offline");
  if (occupation === null) return unsure("No count yet");
  if (capacity !== null && occupation >= capacity)
    return { look: "stop", icon: "full", headline: "Please wait", detail: "No places left" };
  if (silentSources) return unsure("The count is not available");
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
  const doubt = look === "unsure" ? null : doubtAbout(room, live);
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
        {doubt && <p class="movie">{doubt}</p>}
        <Notices live={{ ...live, notices }} />
      </div>
    </main>
  );
}
