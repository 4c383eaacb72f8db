/** Set when the dashboard is built for Pages. It never comes from a link, which could send a key elsewhere. */
declare const HUB_URL: string;

const [prefix = ""] = /^(?:\/CinemaMonitor(?=\/|$))?(?:\/venues\/[^/]+)?/.exec(location.pathname) ?? [];

/** What comes before each view's path: a venue, or nothing. */
export const base = prefix;

export const hubUrl = (HUB_URL || location.origin) + base.replace(/^\/CinemaMonitor/, "");

const [view = "", subject] = location.pathname.slice(base.length + 1).split("/");

/** `/door/2` is the view `door` with the subject `2`. */
export const here = { view, subject: subject ? decodeURIComponent(subject) : undefined };

export function linkTo(view: string, subject?: string): string {
  return `${base}/${view}${subject === undefined ? "" : `/${encodeURIComponent(subject)}`}`;
}

/** For a screen that nobody operates. */
export const isKiosk = new URLSearchParams(location.search).has("kiosk");
