import type { Session } from "../../client/index.ts";
import type { Live } from "./live.ts";

export interface ViewProps {
  live: Live;
  session: Session;
}
