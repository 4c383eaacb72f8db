/** The paths, under any prefix, that are the dashboard's one page. */
export const VIEW_PATH =
  /^(?:\/index\.html|\/(?:door|clicker|timetable|history|reports|chain|setup|start)(?:\/[^/]+)?)?\/?$/;
