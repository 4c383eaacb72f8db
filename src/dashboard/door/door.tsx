import type { Room } from "../../client/index.ts";
import { formatNear } from "../../common/clock.ts";
import { figure, plural } from "../../common/words.ts";
import { here } from "../app/address.ts";
import { findRoom, type Live } from "../app/live.ts";
import { useStayAwake } from "../app/stay-awake.ts";
import type { ViewProps } from "../app/view.ts";
import { Icon, type IconName } from "../ui/icons.tsx";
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

function verdictFor({ occupation, capacity, doubts, state, zoneFull }: Room, { status }: Live): Verdict {
  if (status !== "live") return UNSURE;
  if (state === "closed") return { look: "unsure", icon: "full", headline: "Closed", detail: "" };
  if (state === "cleaning")
    return { look: "stop", icon: "full", headline: "Please wait", detail: "We are getting the room ready" };
  if (zoneFull) return { look: "stop", icon: "full", headline: "Please wait", detail: "We are full at the moment" };
  if (occupation === null || doubts) return UNSURE;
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
  const show = room.show ?? room.nextShow;
  const time = show && formatNear(Date.parse(show.start), live.settings?.timeZone ?? "UTC", live.now);
  const showing = show ? `${room.show ? "" : "Next: "}${show.title}\u00a0·\u00a0${time}` : room.movie?.title;
  // Guests read this screen. Alerts are for staff, and another room's notice is not for this door.
  const notices = live.notices.filter(
    (notice) => notice.audience !== "staff" && !notice.alert && (notice.room ?? room.room) === room.room,
  );
  return (
    <main class={`sign ${look}`}>
      <div>
        <h1>{room.name}</h1>
        {showing && <p class="movie">{showing}</p>}
      </div>
      <div class="verdict" role="status">
        <Icon name={icon} />
        <p class="headline">{headline}</p>
        <p class="detail">{detail}</p>
      </div>
      <div class="notices" role="log" aria-label="Notices">
        {notices.map((notice) => (
          <div class="banner info" key={notice}>
            <p dir="auto">{notice.text}</p>
          </div>
        ))}
      </div>
    </main>
  );
}
