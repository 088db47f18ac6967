// The live view: a card for each instrument, and the chosen one's chart.
import { api, at, current, state } from './api.js';
import { runChart } from './chart.js';
import { alertBox, button, el, energy, facts, fill, labelled, length, number, redraw, select, show, toKept, toShown, told } from './dom.js';

export const noStart = 'Starting from here is off. Allow it at the panel, under System: Network start.';

// peakOf counts a start that is hotter than the room.
export const peakOf = schedule => Math.max(schedule.start_c > 20 ? schedule.start_c : -Infinity, ...schedule.segments.map(s => s.target_c));

// startFiring asks first, as it turns a kiln on. It asks about the profile as it is now, and starts only that revision.
export async function startFiring(status, number, delayS) {
  const schedule = (await api('GET', at('/profiles', status.name))).find(p => p.number === number);
  if (!schedule) throw new Error(`Profile ${number} has been deleted.`);
  if (!confirm(`Fire “${schedule.name}” to ${show(status.unit, peakOf(schedule), 0)}? Check that the kiln is shut and clear.`)) return false;
  return api('POST', at('/start', status.name), { profile: number, revision: schedule.revision, delay_s: delayS });
}

function typed(input, what) {
  const value = number(input.value);
  if (Number.isNaN(value)) throw new Error(`${what} must be a number.`);
  return value;
}

function controls(s, profiles) {
  const post = path => () => api('POST', at(path, s.name)), set = values => api('PATCH', at('/parameters', s.name), values);
  const asking = (question, work) => () => confirm(question) && work();
  if (s.firing) {
    return el('.row', s.firing.held ? button('Resume', post('/resume'), '.primary') : button('Hold', post('/hold')),
      s.status === 'delay' ? button('Start now', () => set({ 'segment.skip': true })) : [
        button('Soak 5 min more', () => set({ 'segment.add': 300 })),
        button('Skip segment', asking('Skip the rest of this segment?', () => set({ 'segment.skip': true })))],
      button('Stop', asking('Stop the firing? It cannot be resumed.', post('/stop')), '.danger'));
  }
  const stop = s.mode !== 'off' && button('Turn off', post('/stop'), '.danger');
  if (s.tuning.running || s.fault && s.alerts.some(a => a.severe)) return stop;
  if (!s.may_start && s.mode === 'off') return el('p.dim', noStart);
  const choice = select(profiles.map((p, i) => [i, p.name || `Profile ${p.number}`])), delay = el('input', { value: 0, size: 5, inputMode: 'decimal' });
  const setpoint = el('input', { value: +toShown(s.unit, s.setpoint).toFixed(s.unit.decimals), size: 7 });
  return el('.row.apart.low',
    profiles.length > 0 && el('.row.low', labelled('Schedule', choice), labelled('Delay, h', delay),
      button('Start', () => startFiring(s, profiles[choice.value].number, 3600 * typed(delay, 'The delay')), '.primary')),
    el('.row.low', labelled(`Setpoint ${s.unit.symbol}`, setpoint), button(s.mode === 'auto' ? 'Set' : 'Go to it', async () => {
      const value = toKept(s.unit, typed(setpoint, 'The setpoint'));
      if (s.mode === 'auto' || confirm(`Control at ${show(s.unit, value)} until you turn it off?`)) await set({ working_setpoint: value, mode: 'auto' });
    }), stop));
}

function card(name) {
  const head = el('.row.apart'), alerts = el('.stack'), pv = el('.pv'), figures = el('dl'), zones = el('dl.zones'), progress = el('progress'), keys = el('.stack');
  let profiles = [];
  told(async () => profiles = (await api('GET', at('/profiles', name))).filter(p => p.segments.length))();
  return {
    node: el('section.card', head, alerts, el('.readings', pv, figures), zones, progress, keys),
    update(s) {
      const f = s.firing, ended = !f && ['completed', 'stopped', 'fault'].includes(s.status);
      fill(head, el('h2', s.name, el('span.dim', ` · ${f?.profile ?? s.model}`)), el('span.badge.' + s.status, s.words));
      redraw(alerts, s.alerts, () => s.alerts.map(a => alertBox(a.severe ? '.severe' : '', a.title, a.advice + '.',
        a.acknowledge && button('Acknowledge', () => api('POST', at('/acknowledge', name))) ||
        a.resume && button('Resume', () => api('POST', at('/resume', name)), '.primary'))));
      fill(pv, s.pv === null ? '----' : toShown(s.unit, s.pv).toFixed(s.unit.decimals), el('small', s.unit.symbol));
      fill(figures, facts([
        s.mode === 'auto' && ['Setpoint', show(s.unit, s.setpoint)], ['Output', `${s.output_pct.toFixed(0)} %`],
        f && ['Time left', length(f.time_left_s)], f && ['Segment', `${f.segment} of ${f.segments}`], f && ['Fired for', length(f.elapsed_s)],
        f?.energy_kwh && ['Energy', energy(f)], f?.cone && ['Heat work', `≈ cone ${f.cone}`], ended && ['Peak', show(s.unit, s.peak)],
      ]));
      fill(zones, facts((s.zones ?? []).map((z, i) => [`Zone ${i + 1} · ${z.output_pct.toFixed(0)} %`, z.pv === null ? '----' : show(s.unit, z.pv)])));
      progress.hidden = !f && !s.tuning.running;
      progress.value = (f ? f.elapsed_s / (f.elapsed_s + f.time_left_s) : s.tuning.progress_pct / 100) || 0;
      redraw(keys, [!f, f?.held, s.mode, s.status === 'delay', s.fault, s.tuning.running, s.may_start, s.unit, profiles.length], () => controls(s, profiles));
    },
  };
}

const spans = [['Firing', 0], ['Hour', 3600], ['Day', 86400], ['30 days', 30 * 86400]];
const mostPoints = 6000;

export function live() {
  const cards = state.instruments.map(s => card(s.name)), plot = runChart(current().unit), choices = el('.row');
  let spanS = 0, loaded, curve, run, lastAt = state.at;

  async function load(key) {
    loaded = key;
    curve = null;
    const [latest] = spanS ? [] : await api('GET', `/runs?limit=1&instrument=${current().name}`);
    const recent = latest && (!latest.ended || state.at - Date.parse(latest.ended) / 1000 < 86400);
    const found = recent ? await api('GET', `/runs/${latest.id}`) : { curve: await api('GET', at(`/trend?seconds=${spanS}`)) };
    if (loaded === key) plot.show(curve = found.curve, run = found);
  }

  function update() {
    state.instruments.forEach((s, i) => cards[i].update(s));
    redraw(choices, spanS, () => spans.map(([name, s]) => el('button.quiet', { 'aria-pressed': s === spanS, onclick() { spanS = s; update(); } }, name)));
    const s = current(), key = `${spanS} ${s.firing?.run}`, missed = state.at - lastAt > 600;
    lastAt = state.at;
    if (key !== loaded || curve && (missed || curve.at.length > mostPoints)) told(() => load(key))();
    if (curve && state.at >= (curve.at.at(-1) ?? 0) + Math.max(2, spanS / 1500)) {
      curve.at.push(state.at);
      curve.pv.push(s.pv);
      curve.setpoint.push(s.mode === 'auto' ? s.setpoint : null);
      curve.output_pct.push(s.output_pct);
      plot.show(curve, run);
    }
  }

  const graph = el('section.card', el('.row.apart', el('h2.wide', current().name), choices), plot.node);
  return { nodes: [cards.map(c => c.node), graph], update, close() { loaded = null; plot.close(); } };
}
