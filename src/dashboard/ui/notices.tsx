import type { AlertKind } from "../../client/index.ts";
import type { Live } from "../app/live.ts";
import { Icon, type IconName } from "./icons.tsx";

const LOOKS: Record<AlertKind, IconName> = {
  full: "full",
  over: "over",
  clear: "ok",
  silent: "doubt",
  resumed: "ok",
  doubt: "doubt",
};

export function Notices({ live: { notices, dismiss } }: { live: Pick<Live, "notices" | "dismiss"> }) {
  return (
    <div class="notices" role="log" aria-label="Notices">
      {notices.map((notice) => {
        const look = notice.alert ? LOOKS[notice.alert] : "info";
        return (
          <div class={`banner ${look}`} key={notice}>
            <Icon name={look} />
            <p>{notice.text}</p>
            <button type="button" class="plain" aria-label="Dismiss" onClick={() => dismiss(notice)}>
              <Icon name="close" />
            </button>
          </div>
        );
      })}
    </div>
  );
}
