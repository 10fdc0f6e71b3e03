// Line icons on a grid of 24.

import { h } from "./dom.js";

const PATHS = {
  data: "M4 5h16v14H4zM4 10h16M4 14.5h16M10 5v14",
  solve: "M7 4.5v15l12-7.5z",
  edit: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  whatif: "M12 21v-8L6 7V3M12 13l6-6V3M3.5 5.5 6 3l2.5 2.5M15.5 5.5 18 3l2.5 2.5",
  learn: "M12 6.5C10 5 7 4.5 3.5 5v13c3.5-.5 6.5 0 8.5 1.5 2-1.5 5-2 8.5-1.5V5C17 4.5 14 5 12 6.5v13",
  export: "M12 4v11M7.5 10.5 12 15l4.5-4.5M4.5 19.5h15",
  upload: "M12 15V4M7.5 8.5 12 4l4.5 4.5M4.5 19.5h15",
  stop: "M6.5 6.5h11v11h-11z",
  undo: "M8.5 5 4 9.5 8.5 14M4 9.5h10.5a5 5 0 0 1 0 10H10",
  redo: "M15.5 5 20 9.5 15.5 14M20 9.5H9.5a5 5 0 0 0 0 10H14",
  close: "M6 6l12 12M18 6 6 18",
  plus: "M12 5v14M5 12h14",
  good: "M5 12.5l4.5 4.5L19 7.5",
  alert: "M12 5v9M12 18.5v.1",
  reverse: "M4 8h15l-4-4M20 16H5l4 4",
  locate: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M12 12v.1",
  file: "M6 3h8l4.5 4.5V21H6zM13.5 3v5h5",
  previous: "M14.5 6l-6 6 6 6",
  next: "M9.5 6l6 6-6 6",
  pause: "M8.5 5v14M15.5 5v14",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
};

export const icon = (name) =>
  h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": true }, h("path", { d: PATHS[name] }));
