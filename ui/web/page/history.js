// Past runs, one run in full, the event log, and wear.
import { api, at, current, root } from './api.js';
import { chart, runChart } from './chart.js';
import { alertBox, button, el, energy, facts, fill, labelled, length, link, show, table, toast, told, when } from './dom.js';

const pageSize = 100;

const outcome = run => el('span.badge.' + run.outcome, run.outcome);

function oneRun(id) {
  const { unit } = current(), plot = runChart(unit), card = el('section.card');
  told(async () => {
    const run = await api('GET', `/runs/${id}`), notes = el('textarea', { value: run.notes, rows: 3, maxLength: 4000 });
    fill(card, el('.row.apart', el('h2', run.profile, el('span.dim', ` · ${when(run.started)}`)), outcome(run)),
      run.fault && alertBox('.severe', `It ended in a fault: ${run.fault.replaceAll('-', ' ')}`, run.advice + '.'),
      el('dl', facts([['Peak', show(unit, run.peak_c)], ['Fired for', length(run.duration_s)], run.energy_kwh && ['Energy', energy(run)],
        run.cone && ['Heat work', `≈ cone ${run.cone}`]])),
      plot.node, labelled('Notes', notes),
      el('.row', link('Printable report', `${root}/runs/${id}/report`), link('Download CSV', `${root}/runs/${id}/trace.csv`)));
    notes.onchange = told(async () => { await api('PUT', `/runs/${id}/notes`, { notes: notes.value }); toast('Notes saved.'); });
    plot.show(run.curve, run);
  })();
  return { nodes: card, close: plot.close };
}

// paged is a card with a list that can be lengthened.
function paged(title, kind, heads, row) {
  const query = `?instrument=${current().name}`, body = el('.stack'), entries = [];
  async function more() {
    const found = await api('GET', `/${kind}${query}&limit=${pageSize}&before=${entries.at(-1)?.id ?? 0}`);
    entries.push(...found);
    fill(body, entries.length ? table(heads, entries.map(row)) : el('p.dim', 'None yet.'), found.length === pageSize && button('Older', more));
    return entries;
  }
  return { more, node: el('section.card', el('.row.apart', el('h2', title), link('CSV', `${root}/${kind}.csv${query}`)), body) };
}

export function history(id) {
  if (id) return oneRun(Number(id));
  const { unit } = current(), wear = el('section.card'), plots = [];
  const runs = paged('Runs', 'runs', ['Schedule', 'Started', 'Outcome', '~Peak', '~Fired for', '~Energy'], r => [
    el('a', { href: `#history/${r.id}` }, r.profile || `Run ${r.id}`), when(r.started), outcome(r), show(unit, r.peak_c, 0), length(r.duration_s), r.energy_kwh ? energy(r) : '']);
  const events = paged('Events', 'events', ['When', 'What'], e => [when(e.at), [e.text, e.by && el('small', ` by ${e.by}`)]]);

  function trend(title, help, label, pairs) {
    if (!pairs.length) return null;
    const plot = chart({ symbol: '', gain: 1, offset: 0, decimals: 1 }, [{ label, colour: '--hot' }], { height: 180, dots: true });
    plots.push(plot);
    plot.draw([pairs.map(([time]) => Date.parse(time) / 1000), pairs.map(([, value]) => value)]);
    return [el('p', el('strong', title), el('small', ' ' + help)), plot.node];
  }

  told(async () => {
    const [all, worn] = await Promise.all([runs.more(), api('GET', at('/wear')), events.more()]);
    fill(wear, el('h2', 'Wear'), el('dl', facts(Object.entries(worn.cycles ?? {}).map(([name, count]) => [`${name} cycles`, count.toLocaleString()]))),
      trend('Heating power', 'The early climb for each hour of full power. It falls as the elements wear, or with a heavier load.', `${unit.symbol}/h`,
        all.filter(r => r.rise_c_per_h).map(r => [r.started, r.rise_c_per_h * unit.gain]).reverse()),
      trend('Probe impedance', 'Watch it past 20 kΩ, and replace the probe at 50.', 'kΩ', (worn.impedances ?? []).map(i => [i.at, i.kohms])));
  })();
  return { nodes: [runs.node, events.node, wear], close: () => plots.forEach(plot => plot.close()) };
}
