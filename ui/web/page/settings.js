// Forms made from the parameters' declarations, and autotune.
import { api, at, current, root } from './api.js';
import { alertBox, button, el, fill, labelled, link, number, redraw, select, show, toKept, toShown, toast, told } from './dom.js';

let openMenu = 'Firings';

function field(p, changes) {
  const title = p.label + (p.unit.symbol && !p.choices ? `, ${p.unit.symbol}` : ''), help = p.help.replaceAll('`', '');
  if (p.access === 'reading') return labelled(p.label, el('input', { disabled: true, value: p.choices ? p.value : show(p.unit, p.value) }), help);
  if (p.choices) return labelled(title, select(p.choices, String(p.value), ({ target }) => changes[p.name] = target.value), help);
  const shown = value => +toShown(p.unit, value).toFixed(p.unit.decimals);
  const input = el('input', {
    name: p.name, value: p.value === null ? '' : shown(p.value),
    oninput() {
      const typed = number(input.value), good = typed >= shown(p.min) && typed <= shown(p.max);
      input.setCustomValidity(good ? '' : `Give a number from ${shown(p.min)} to ${shown(p.max)}`);
      changes[p.name] = Math.min(Math.max(toKept(p.unit, typed), p.min), p.max);
    },
  });
  return labelled(title, input, help);
}

function tuning(s) {
  const t = s.tuning, set = on => api('PATCH', at('/parameters'), { 'tune.run': on });
  if (t.running) return [el('progress', { max: 100 }), el('.row', button('Stop tuning', () => set(false), '.danger'))];
  return [
    el('p.dim', t.has_model ? 'This instrument has a tuned model.' : 'Not tuned yet. Autotune heats a little, watches the answer, and sets the control from it.'),
    t.advice && alertBox(t.result === 'tuned' ? '.good' : '', `Last result: ${t.result}`, t.advice + '.'),
    el('.row', button('Start autotune', () => confirm('Autotune turns the heat on. Go ahead?') && set(true))),
  ];
}

export function settings() {
  const tune = el('.stack'), card = el('section.card');

  async function load() {
    const all = (await api('GET', at('/parameters'))).filter(p => p.matters && (p.menu || p.access === 'setting'));
    const menus = Map.groupBy(all, p => p.menu || 'Other'), changes = {};
    if (!menus.has(openMenu)) [openMenu] = menus.keys();
    const onsubmit = told(async event => {
      event.preventDefault();
      if (changes.factory_reset === 'on' && !confirm('Put every setting back to its factory value?')) return;
      await api('PATCH', at('/parameters'), changes);
      toast('Saved.');
      await load();
    });
    const names = [...menus.keys()].sort((a, b) => (a === 'Other') - (b === 'Other'));
    const menu = select(names, openMenu, told(async () => {
      if (Object.keys(changes).length && !confirm('Drop the changes that are not saved?')) return menu.value = openMenu;
      openMenu = menu.value;
      return load();
    }));
    menu.ariaLabel = 'Menu';
    fill(card, el('.row.apart', el('h2', 'Settings'), menu),
      el('form.stack', { onsubmit }, el('.fields', menus.get(openMenu).map(p => field(p, changes))), el('.row.apart', el('button.primary', 'Save'), link('Download a backup', root + '/backup'))));
  }

  told(load)();
  return {
    nodes: [el('section.card', el('h2', 'Autotune'), tune), card],
    update() {
      const s = current();
      redraw(tune, { ...s.tuning, progress_pct: 0 }, () => tuning(s));
      if (s.tuning.running) tune.firstChild.value = s.tuning.progress_pct;
    },
  };
}
