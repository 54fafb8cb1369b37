const time = ({ seconds, runs }) => `${seconds.toFixed(seconds < 1 ? 3 : 2)} s (${runs})`;
const memory = ({ mebibytes }) => (mebibytes ? `${Math.round(mebibytes)} MiB` : '');
const judged = (value, limit, text) => `${text}, ${value <= limit ? 'met' : 'MISSED'}`;

export function printComparisons(rows) {
  const lines = rows.flatMap(({ title, targets, mebibytes, results: [ours, ...peers] }) => [
    [
      title,
      ours.name,
      time(ours),
      memory(ours),
      '',
      mebibytes ? judged(ours.mebibytes, mebibytes, `${mebibytes} MiB`) : '',
    ],
    ...peers.map((peer, i) => {
      const ratio = ours.seconds / peer.seconds;
      return [
        '',
        peer.name,
        time(peer),
        memory(peer),
        `${ratio.toFixed(2)}x`,
        judged(ratio, targets[i], `${targets[i]}x`),
      ];
    }),
  ]);
  printTable(['Work', 'Tool', 'Median (runs)', 'Peak memory', 'orm-cli / tool', 'At most'], lines);
}

export function printGrowth(size, rows) {
  const lines = rows.map(({ title, results: [small, large] }) => {
    const ratios = [large.seconds / small.seconds, large.mebibytes / small.mebibytes];
    const sizes = [small, large].map((result) => `${time(result)}, ${memory(result)}`);
    return [title, ...sizes, ...ratios.map((ratio) => `${ratio.toFixed(1)}x`), judged(Math.max(...ratios), 10, '10x')];
  });
  printTable(['Tables and migrations', String(size), String(size * 10), 'Time', 'Memory', 'At most'], lines);
}

function printTable(heading, lines) {
  const widths = heading.map((_, i) => Math.max(...[heading, ...lines].map((line) => line[i].length)));
  const rule = widths.map((width) => '-'.repeat(width));
  console.log();
  for (const line of [heading, rule, ...lines])
    console.log(`| ${line.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`);
}
