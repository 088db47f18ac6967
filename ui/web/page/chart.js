// Charts, on uPlot.
import { el, toShown } from './dom.js';

const colour = name => () => getComputedStyle(document.documentElement).getPropertyValue(name);

// chart makes one whose x is a time, or with hours a number of hours. Each line is {label, colour, width, dash, percent}.
export function chart(unit, lines, { hours = false, height = 300, dots = false } = {}) {
  const node = el('.chart'), axis = { stroke: colour('--dim'), grid: { stroke: colour('--rule'), width: 1 }, ticks: { show: false } };
  const percent = lines.some(line => line.percent);
  const plot = new uPlot({
    width: 300, height,
    scales: { x: { time: !hours }, '%': { range: (_, low) => [low < 0 ? -100 : 0, 100] } },
    axes: [
      { ...axis, space: 80, ...hours && { size: 30, values: (_, ticks) => ticks.map(h => h + ' h') } },
      { ...axis, size: 52, values: (_, ticks) => ticks.map(value => value + unit.symbol.replace(/°./, '°')) },
      { ...axis, show: percent, size: 44, scale: '%', side: 1, grid: { show: false }, values: (_, ticks) => ticks.map(pct => pct + '%') },
    ],
    legend: { live: matchMedia('(hover: hover)').matches },
    series: [hours ? { label: 'Hours', value: (_, h) => h?.toFixed(2) ?? '–' } : {}, ...lines.map(line => ({
      label: line.label, stroke: colour(line.colour), width: line.width ?? 1.5, dash: line.dash, points: { show: dots }, scale: line.percent ? '%' : 'y',
      ...line.percent && { fill: () => colour(line.colour)() + '22', width: 0.5 },
      value: (_, value) => value == null ? '–' : value.toFixed(line.percent ? 0 : unit.decimals),
    }))],
  }, [[], ...lines.map(() => [])], node);
  const sizer = new ResizeObserver(() => requestAnimationFrame(() => node.clientWidth && plot.setSize({ width: node.clientWidth, height })));
  sizer.observe(node);
  return {
    node,
    // draw takes each line as [xs, values], in the units that are kept.
    draw(...tables) {
      plot.setData(uPlot.join(tables.map(([xs, values], i) => [xs, values.map(v => v === null || lines[i].percent ? v : toShown(unit, v))])));
      node.dataset.points = plot.data[0].length;
    },
    close() { sizer.disconnect(); plot.destroy(); },
  };
}

// corners makes a line of [seconds, value] pairs. A step is given a moment's width, as x must increase.
export function corners(pairs, x) {
  let last = -Infinity;
  return [pairs.map(([s]) => x(last = Math.max(s, last + 0.01))), pairs.map(([, value]) => value)];
}

// runChart shows a curve from the history, and the run's plan if it has one.
export function runChart(unit) {
  const c = chart(unit, [
    { label: 'Output %', colour: '--dim', percent: true }, { label: 'Planned', colour: '--dim', dash: [6, 5] },
    { label: 'Setpoint', colour: '--cool' }, { label: 'Actual', colour: '--hot', width: 2.5 },
  ]);
  c.show = (curve, run) => c.draw([curve.at, curve.output_pct], corners(run?.plan ?? [], s => Date.parse(run.started) / 1000 + s),
    [curve.at, curve.setpoint], [curve.at, curve.pv]);
  return c;
}
