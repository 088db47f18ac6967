// Building the page. Text only ever becomes text nodes, so nothing that a user typed can become markup.

// el('button.primary', {onclick}, 'Start') makes an element.
export function el(spec, ...parts) {
  const [tag, ...classes] = spec.split('.');
  const node = document.createElement(tag || 'div');
  node.classList.add(...classes);
  if (parts[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(parts.shift())) {
      if (name.startsWith('aria-')) node.setAttribute(name, value);
      else node[name] = value;
    }
  }
  return fill(node, ...parts);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(child => child || child === 0));
  return node;
}

// redraw fills a node only when its key has changed, so that a button stays under the finger.
export function redraw(node, key, children) {
  const text = JSON.stringify(key);
  if (node.drawn !== text) fill(node, children());
  node.drawn = text;
}

let toastTimer;
export function toast(text) {
  const node = document.getElementById('toast');
  node.textContent = text[0].toUpperCase() + text.slice(1);
  node.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => node.hidden = true, 2500 + 60 * text.length);
}

// told wraps a handler so that its failure is shown.
export const told = work => async event => {
  try { await work(event); } catch (error) { toast(error.message); }
};

export const button = (text, work, kind = '') => el('button' + kind, { type: 'button', onclick: told(work) }, text);

export const link = (text, href) => el('a.button', { href }, text);

export const labelled = (text, input, help) => el('label', text, input, help && el('small', help));

// select takes texts, or pairs of value and text.
export function select(options, value, onchange) {
  const node = el('select', { onchange }, options.map(o => Array.isArray(o) ? el('option', { value: o[0] }, o[1]) : el('option', { value: o }, o)));
  if (value !== undefined) node.value = value;
  return node;
}

export const facts = pairs => pairs.filter(Boolean).map(([name, value]) => el('div', el('dt', name), el('dd', value)));

export const alertBox = (kind, title, text, ...more) => el('.alert.row.apart' + kind, el('div', el('strong', title), text), more);

export function table(heads, rows) {
  const cell = (tag, content, i) => el(heads[i].startsWith('~') ? tag + '.wide' : tag, content);
  return el('.scroll', el('table.list', el('tr', heads.map((head, i) => cell('th', head.replace('~', ''), i))),
    rows.map(row => el('tr', row.map((content, i) => cell('td', content, i))))));
}

export const toShown = (unit, value) => value * unit.gain + unit.offset;
export const toKept = (unit, shown) => (shown - unit.offset) / unit.gain;
export const show = (unit, value, decimals = unit.decimals) => value === null ? '----' : `${toShown(unit, value).toFixed(decimals)} ${unit.symbol}`;

// number reads what was typed, with a decimal point or comma. Anything else is NaN.
export const number = text => /^\s*-?\d+([.,]\d+)?\s*$/.test(text) && !/^\s*[1-9],\d{3}\s*$/.test(text) ? Number(text.replace(',', '.')) : NaN;

export function length(seconds) {
  const minutes = Math.ceil(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, '0')} min`;
}

export const when = time => new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });

export const energy = ({ energy_kwh, cost }) => `${energy_kwh.toFixed(1)} kWh` + (cost ? ` · ${cost.toFixed(2)}` : '');
