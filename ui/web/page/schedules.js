// Stored, built-in and imported schedules, and what can be done with the one that is open.
import { api, at, current } from './api.js';
import { alertBox, button, el, energy, fill, labelled, length, select, show, toast, told } from './dom.js';
import { editor, minutes } from './editor.js';
import { noStart, peakOf, startFiring } from './live.js';

// The open schedule outlasts a look at another view.
let draft = null, unsaved = false;
addEventListener('beforeunload', event => { if (unsaved) event.preventDefault(); });

function verdict(r, unit, peakC) {
  const bill = r.energy_kwh ? `${energy(r)}.` : 'Set Heater kW under Settings: System to see the cost.';
  const doubt = peakC > Math.max(r.known_to_c, 500) + 100 ? ' No firing this hot is on record yet, so the top may be slower.' : '';
  if (r.stuck_segment) return alertBox('.severe', `The kiln would stall in segment ${r.stuck_segment}`, `It gets to about ${show(unit, r.curve.at(-1)[1], 0)}.`);
  return alertBox(r.slow_segments ? '' : '.good',
    r.slow_segments ? `The kiln falls behind in segment ${r.slow_segments.join(', ')}` : 'The kiln can keep up',
    `About ${length(r.duration_s)}${r.cone ? `, to about cone ${r.cone}` : ''}. ${bill}${doubt}`);
}

function coneForm(cones, open) {
  const cone = select(cones, '04'), speed = select(['slow', 'medium', 'fast'], 'medium'), cool = select([['', 'no'], ['yes', 'yes']]);
  const preheat = el('input', { value: 0 }), hold = el('input', { value: 0 });
  return el('details.card', el('summary', 'Fire to a cone'), el('.stack',
    el('.fields.tight', labelled('Cone', cone), labelled('Speed', speed), labelled('Preheat, min', preheat), labelled('Hold, min', hold), labelled('Slow cool', cool)),
    el('small', 'Cone 06 is not cone 6.'),
    button('Build it', async () => {
      const [preheat_s, hold_s] = [preheat, hold].map(input => 60 * minutes(input.value));
      if (Number.isNaN(preheat_s + hold_s)) throw new Error('Give the times in minutes, or like 1:30.');
      open(await api('POST', '/schedules/cone', { cone: cone.value, speed: speed.value, preheat_s, hold_s, slow_cool: !!cool.value }));
    })));
}

function importer(open) {
  const trouble = el('.stack');
  async function read(file, units = '') {
    fill(trouble);
    try {
      if (file.size > 1 << 20) throw new Error('It is larger than the limit of 1 MB.');
      open(await api('POST', `/schedules/import?${new URLSearchParams({ name: file.name, units })}`, file));
    } catch (error) {
      fill(trouble, error.needs_units
        ? alertBox('', 'Is it in °C or °F?', 'The file does not say.', el('.row', ['C', 'F'].map(u => button('°' + u, () => read(file, u)))))
        : alertBox('.severe', 'Not imported', error.message));
    }
  }
  const input = el('input', { type: 'file', hidden: true, async onchange() { await read(input.files[0]); input.value = ''; } });
  return { nodes: [input, button('Import a file', () => input.click())], trouble };
}

function exporter() {
  const format = select([['', 'Export…'], ['toml', 'TOML'], ['csv', 'CSV'], ['kiln-controller', 'kiln-controller'], ['pidkiln', 'PIDKiln']], '', told(async () => {
    const to = format.value;
    format.value = '';
    const file = await api('POST', `/schedules/export?to=${to}`, draft), href = URL.createObjectURL(new Blob([file.text]));
    el('a', { href, download: file.file_name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    if (file.lost) toast(`That format cannot hold ${file.lost.join('; ')}.`);
  }));
  format.ariaLabel = 'Export';
  return format;
}

export function schedules() {
  const { unit, name } = current(), stored = el('.stack'), more = el('.stack'), work = el('section.card'), result = el('.stack');
  let edit;
  if (draft && draft.owner !== name) delete draft.number;

  async function list() {
    const all = await api('GET', at('/profiles'));
    fill(stored, all.filter(p => p.segments.length).map(p =>
      el('button.entry', { 'aria-pressed': p.number === draft?.number, onclick: () => open(p) }, el('strong', `${p.number}. ${p.name}`),
        el('small', `${p.segments.length} segments, to ${show(unit, peakOf(p), 0)}`))));
    return all;
  }

  function open(schedule) {
    if (unsaved && !confirm('Drop the changes to the open schedule?')) return;
    draft = Object.defineProperty(structuredClone(schedule), 'owner', { value: name });
    unsaved = false;
    present();
    told(list)();
    work.scrollIntoView({ block: 'nearest' });
  }

  async function save(asNew) {
    const fresh = asNew || !draft.number;
    const { number, revision } = await api(fresh ? 'POST' : 'PUT', at(fresh ? '/profiles' : `/profiles/${draft.number}`), draft);
    Object.assign(draft, { number, revision });
    unsaved = false;
    present();
    toast(`Saved as profile ${draft.number}.`);
    await list();
  }

  function present() {
    edit?.close();
    edit = draft && editor(draft, unit, () => { unsaved = true; fill(result); });
    if (!edit) return fill(work, el('p.dim', 'Pick a schedule, import one, or fire to a cone.'));
    const action = (text, act, kind) => button(text, () => edit.node.reportValidity() && act(), kind);
    fill(work, edit.node, fill(result), el('.row',
      action('Save', () => save(false)), draft.number && action('Save a copy', () => save(true)),
      action('Dry run', async () => {
        const r = await api('POST', at('/dry-run'), draft);
        edit.draw(r.curve);
        fill(result, verdict(r, unit, peakOf(draft)));
      }),
      exporter(),
      draft.number && button('Delete', async () => {
        if (!confirm(`Delete “${draft.name}”?`)) return;
        await api('DELETE', at(`/profiles/${draft.number}`));
        draft = null;
        unsaved = false;
        present();
        await list();
      }),
      action('Save and start', async () => {
        await save(false);
        if (!current().may_start) throw new Error(noStart);
        if (await startFiring(current(), draft.number)) location.hash = 'live';
      }, '.primary')));
  }

  present();
  told(async () => {
    const [{ built_in, cones }] = await Promise.all([api('GET', '/schedules'), list()]);
    const examples = select([['', 'Start from an example…'], ...built_in.map((p, i) => [i, p.name])], '', () => { open(built_in[examples.value]); examples.value = ''; });
    examples.ariaLabel = 'Examples';
    fill(more, el('.card', examples, el('small', "Check an example against the maker's figures for your clay, glass or steel.")), coneForm(cones, open));
  })();
  const files = importer(open), blank = { name: 'New schedule', start_c: 20, segments: [{ target_c: 600, rate_c_per_h: 100 }] };
  const side = el('.stack', el('section.card', el('h2', 'Schedules'), stored, el('.row', files.nodes, button('New', () => open(blank))), files.trouble), more);
  return { nodes: el('.split', side, work), close: () => edit?.close() };
}
