/** The characters that a plot is drawn with. */
export interface Glyphs {
  readonly ellipsis: string;
  readonly upright: string;
  readonly level: string;
  readonly corner: string;
  readonly leftTick: string;
  readonly bottomTick: string;
  /** Cells filled from the bottom and from the left, by eighths from none to all. */
  readonly rising: string;
  readonly growing: string;
  readonly upperHalf: string;
  readonly rightHalf: string;
  /** Without colour, these tell series apart. */
  readonly fills: string;
  readonly markers: string;
  /** From the lowest value to the highest. */
  readonly shades: string;
  readonly box: string;
  readonly uprightMedian: string;
  readonly levelMedian: string;
  readonly whiskerEnds: string;
  readonly outlier: string;
  /** The top and the bottom of an upright error bar. */
  readonly stemEnds: string;
  /** Level, then upright. */
  readonly guides: string;
  /** To the left, then to the right. */
  readonly arrows: string;
  /** A cell of two by four dots, with a bit for each in braille's order. */
  dots(bits: number): string;
}

export const UNICODE: Glyphs = {
  ellipsis: "…",
  upright: "│",
  level: "─",
  corner: "└",
  leftTick: "┤",
  bottomTick: "┬",
  rising: " ▁▂▃▄▅▆▇█",
  growing: " ▏▎▍▌▋▊▉█",
  upperHalf: "▀",
  rightHalf: "▐",
  fills: "█░▓▒▚#=+",
  markers: "•×o+*#@%",
  shades: "·░▒▓█",
  box: "▒",
  uprightMedian: "█",
  levelMedian: "━",
  whiskerEnds: "├┤",
  outlier: "•",
  stemEnds: "┬┴",
  guides: "╌╎",
  arrows: "←→",
  dots: (bits) => String.fromCharCode(0x2800 + bits),
};

const UPPER_DOTS = 0b0001_1011;

export const ASCII: Glyphs = {
  ellipsis: "..",
  upright: "|",
  level: "-",
  corner: "+",
  leftTick: "+",
  bottomTick: "+",
  rising: " ___#####",
  growing: " |||#####",
  upperHalf: "#",
  rightHalf: "#",
  fills: "#=%:@+&/",
  markers: "*xo+#@%&",
  shades: ".:-=+*#@",
  box: "=",
  uprightMedian: "#",
  levelMedian: "#",
  whiskerEnds: "||",
  outlier: "o",
  stemEnds: "--",
  guides: "-:",
  arrows: "<>",
  dots(bits) {
    if ((bits & UPPER_DOTS) === 0) return ".";
    return (bits & ~UPPER_DOTS) === 0 ? "'" : ":";
  },
};
