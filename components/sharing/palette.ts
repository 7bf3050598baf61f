/** Images are dark in either theme, like a scoreboard. */
export const PALETTE = {
  background: "#101828",
  panel: "#070c17",
  line: "#2a3650",
  text: "#f8fafc",
  muted: "#b6c2d4",
};
