// The connection, the login and the choice of view. A view is a function that returns {nodes, update?, close?}.
import { api, current, root, state } from './api.js';
import { el, fill, labelled, redraw, told } from './dom.js';
import { history } from './history.js';
import { live } from './live.js';
import { panel } from './panel.js';
import { schedules } from './schedules.js';
import { settings } from './settings.js';

const views = { live, schedules, history, settings, panel };
const silenceMs = 2500;
const main = document.querySelector('main'), offline = document.getElementById('offline'), picker = document.getElementById('instrument');
let view, source, watchdog, heardAt;

function open() {
  if (!current()) return;
  const [asked, argument] = location.hash.slice(1).split('/'), name = Object.hasOwn(views, asked) ? asked : 'live';
  for (const a of document.querySelectorAll('nav a')) a.ariaCurrent = a.hash === '#' + name ? 'page' : null;
  view?.close?.();
  view = views[name](argument);
  fill(main, view.nodes);
  view.update?.();
}

function setOnline(online) {
  document.body.classList.toggle('stale', !online);
  offline.hidden = online;
  offline.textContent = 'Connection lost' + (heardAt ? `. These readings are from ${heardAt.toLocaleTimeString()}.` : '.');
  if (!online) document.title = 'Connection lost · quarterdin';
}

function heard(message) {
  Object.assign(state, JSON.parse(message.data));
  heardAt = new Date();
  setOnline(true);
  expect();
  const s = current(), names = state.instruments.map(s => s.name);
  document.title = `${s.alerts.length ? '⚠ ' : ''}${s.words} · quarterdin`;
  redraw(picker, names, () => names.map(name => el('option', name)));
  picker.hidden = names.length < 2;
  if (view) view.update?.();
  else open();
}

function expect() {
  clearTimeout(watchdog);
  watchdog = setTimeout(lost, silenceMs);
}

function lost() {
  source?.close();
  setOnline(false);
  clearTimeout(watchdog);
  watchdog = setTimeout(connect, 1000);
}

async function connect() {
  try {
    await api('GET', '/instruments');
  } catch (error) {
    return error.status === 401 ? askPassword() : lost();
  }
  source?.close();
  source = Object.assign(new EventSource(root + '/live'), { onmessage: heard, onerror: lost });
  expect();
}

function askPassword() {
  view?.close?.();
  view = null;
  state.instruments = [];
  setOnline(true);
  const password = el('input', { type: 'password', autocomplete: 'current-password', required: true });
  const onsubmit = told(async event => {
    event.preventDefault();
    await api('POST', '/login', { password: password.value });
    connect();
  });
  fill(main, el('form.card.instrument', { onsubmit }, el('h2', 'Log in'), labelled('Password', password), el('button.primary', 'Log in')));
}

picker.onchange = () => { state.chosen = picker.value; open(); };
addEventListener('hashchange', open);
connect();
