import type { Live } from "../app/live.ts";

export interface StepProps {
  live: Live;
  onDone(): void;
}
