// The schedule editor: a table of segments over a live curve.
import { chart, corners } from './chart.js';
import { button, el, fill, labelled, length, number, select, show, toKept, toShown } from './dom.js';

const fullUpCPerH = 300, fullDownCPerH = 150;

function plan(schedule) {
  let atS = 0, fromC = schedule.start_c;
  const points = [[0, fromC]];
  for (const s of schedule.segments) {
    const rate = s.full ? (s.target_c > fromC ? fullUpCPerH : fullDownCPerH) : s.rate_c_per_h;
    points.push([atS += rate ? 3600 * Math.abs(s.target_c - fromC) / rate : s.ramp_s ?? 0, fromC = s.target_c]);
    if (s.soak_s) points.push([atS += s.soak_s, fromC]);
  }
  return points;
}

const trim = value => String(+value.toFixed(1));

export function minutes(text) {
  const clock = /^\s*(\d+):([0-5]\d)\s*$/.exec(text);
  return clock ? 60 * clock[1] + +clock[2] : text.trim() ? number(text) : 0;
}

// editor changes schedule in place, and calls changed after each edit.
export function editor(schedule, unit, changed) {
  const rows = el('tbody'), summary = el('p.dim');
  const plot = chart(unit, [{ label: 'Planned', colour: '--cool', width: 2 }, { label: 'Dry run', colour: '--hot', width: 2 }], { hours: true, height: 220 });

  function draw(dryRun = []) {
    const points = plan(schedule), hours = s => s / 3600;
    plot.draw(corners(points, hours), corners(dryRun, hours));
    fill(summary, `Peak ${show(unit, Math.max(...schedule.segments.map(s => s.target_c)), 0)}, planned for ${length(points.at(-1)[0])}`,
      schedule.segments.filter(s => s.cone).map(s => `. It ends early if cone ${s.cone} is reached at a slower rate`), '.');
  }
  const edited = () => { changed(); draw(); };

  // cell keeps the stored number exact until it is typed over.
  const cell = (name, value, read, store) => el('input', {
    value, 'aria-label': name,
    oninput({ target }) {
      const typed = read(target.value);
      target.setCustomValidity(Number.isNaN(typed) ? `${name} is not a number` : '');
      if (!Number.isNaN(typed)) { store(typed); edited(); }
    },
  });

  function row(s, i) {
    const kind = s.full ? 'full' : s.rate_c_per_h ? 'rate' : 'time', n = i + 1;
    const positive = text => number(text) > 0 ? number(text) : NaN;
    const by = select([['rate', `${unit.symbol}/h`], ['time', 'min'], ['full', 'Full']], kind, () => {
      const change = Math.abs(s.target_c - (i ? schedule.segments[i - 1].target_c : schedule.start_c));
      const rampS = s.rate_c_per_h ? 3600 * change / s.rate_c_per_h : s.ramp_s;
      s.full = by.value === 'full';
      s.ramp_s = by.value === 'time' ? rampS || 3600 : 0;
      s.rate_c_per_h = by.value === 'rate' ? (rampS && 3600 * change / rampS) || 100 : 0;
      rebuild();
    });
    by.ariaLabel = `Ramp ${n} by`;
    return el('tr', el('th', n),
      el('td', kind === 'rate' ? cell(`Rate ${n}`, trim(s.rate_c_per_h * unit.gain), positive, v => s.rate_c_per_h = v / unit.gain)
        : kind === 'time' && cell(`Ramp ${n}`, trim((s.ramp_s ?? 0) / 60), minutes, v => s.ramp_s = 60 * v)),
      el('td', by),
      el('td', cell(`Target ${n}`, trim(toShown(unit, s.target_c)), number, v => {
        s.target_c = toKept(unit, v);
        delete s.cone; // the user has chosen the temperature
        delete s.stays;
      })),
      el('td', cell(`Hold ${n}`, s.endless ? 'endless' : trim((s.soak_s ?? 0) / 60), text => text === 'endless' ? Infinity : minutes(text),
        v => { s.endless = v === Infinity; s.soak_s = s.endless ? 0 : 60 * v; })),
      el('td', schedule.segments.length > 1 &&
        el('button.quiet', { type: 'button', 'aria-label': `Remove segment ${n}`, onclick() { schedule.segments.splice(i, 1); rebuild(); } }, '×')));
  }

  function rebuild() {
    fill(rows, schedule.segments.map(row));
    edited();
  }

  const name = el('input', { name: 'name', value: schedule.name, maxLength: 64, required: true, oninput() { schedule.name = name.value; changed(); } });
  const node = el('form.stack', { onsubmit: event => event.preventDefault() }, labelled('Name', name), plot.node, summary,
    el('table.segments', el('thead', el('tr', ['', 'Ramp', 'by', `To ${unit.symbol}`, 'Hold, min', ''].map(head => el('th', head)))), rows),
    el('.row', button('Add a segment', () => {
      schedule.segments.push({ target_c: schedule.segments.at(-1).target_c, rate_c_per_h: 100 });
      rebuild();
    })));
  fill(rows, schedule.segments.map(row));
  draw();
  return { node, draw, close: plot.close };
}
