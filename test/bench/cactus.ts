// A cactus plot as SVG: for each solver, how many files it solves within a given time each.
import { SETS } from "./corpus";
import { groupBy, isRight } from "./figures";
import type { Results, Run } from "./records";

const [WIDTH, PANEL_HEIGHT] = [720, 380];
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 24, 40, PANEL_HEIGHT - 48];
const SHORTEST = 0.01;
/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

function text(x: number, y: number, content: string | number, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
}

function gridLine(x1: number, y1: number, x2: number, y2: number): string {
  return `<path d="M${x1} ${y1}L${x2} ${y2}" stroke="#ddd"/>`;
}

function panel(set: string, runs: readonly Run[], colourOf: (solver: string) => string): string {
  const files = groupBy(runs, "file").size;
  const limit = Math.max(...runs.map((run) => run.limit));
  const height = (time: number): number =>
    Math.log(Math.max(time, SHORTEST) / SHORTEST) / Math.log(limit / SHORTEST);
  const x = (count: number): number => Math.round(LEFT + ((RIGHT - LEFT) * count) / files);
  const y = (time: number): number => Math.round(BOTTOM - (BOTTOM - TOP) * height(time));

  const parts = [
    text(LEFT, TOP - 16, `${set}: ${files} files, ${limit} s each`, 'font-weight="bold"'),
    text((LEFT + RIGHT) / 2, BOTTOM + 38, "files solved", 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 18, "seconds", 'transform="rotate(-90)" text-anchor="middle"'),
  ];
  for (const time of [0.01, 0.1, 1, 10, 100, 1000].filter((tick) => tick <= limit)) {
    parts.push(gridLine(LEFT, y(time), RIGHT, y(time)));
    parts.push(text(LEFT - 8, y(time) + 4, time, 'text-anchor="end"'));
  }
  const step = [1, 2, 5, 10, 25, 50, 100].find((size) => files / size <= 10) ?? 500;
  for (let count = 0; count <= files; count += step) {
    parts.push(gridLine(x(count), TOP, x(count), BOTTOM));
    parts.push(text(x(count), BOTTOM + 18, count, 'text-anchor="middle"'));
  }
  [...groupBy(runs, "solver")].forEach(([name, own], row) => {
    const times = own
      .filter(isRight)
      .map((run) => run.time)
      .sort((a, b) => a - b);
    const points = times.map((time, i) => `${x(i + 1)},${y(time)}`).join(" ");
    const colour = colourOf(name);
    parts.push(`<polyline points="${points}" fill="none" stroke="${colour}" stroke-width="2"/>`);
    parts.push(
      text(LEFT + 12, TOP + 20 * (row + 1), `${name}: ${times.length}`, `fill="${colour}"`),
    );
  });
  return parts.join("\n");
}

/** One panel for each set of the corpus that was run. */
export function cactus({ runs }: Results): string {
  const solvers = [...groupBy(runs, "solver").keys()];
  const colourOf = (name: string): string => COLOURS[solvers.indexOf(name) % COLOURS.length];
  const sets = [...groupBy(runs, "set")].filter(([set]) => set in SETS);
  const panels = sets.map(
    ([set, own], i) =>
      `<g transform="translate(0 ${i * PANEL_HEIGHT})">\n${panel(set, own, colourOf)}\n</g>`,
  );
  const size = `width="${WIDTH}" height="${sets.length * PANEL_HEIGHT}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">`,
    `<rect ${size} fill="white"/>`,
    ...panels,
    "</svg>\n",
  ].join("\n");
}
