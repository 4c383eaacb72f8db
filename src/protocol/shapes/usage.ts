import * as v from "valibot";
import { Count, type Shape, Time } from "./parts.ts";

const Allowance = v.object({ used: Count, limit: Count });

/** This hub's use since midnight UTC, beside what Cloudflare's free plan allows a whole account. */
export const Usage = v.object({ requests: Allowance, rowsRead: Allowance, rowsWritten: Allowance, resetsAt: Time });
export type Usage = Shape<typeof Usage>;
