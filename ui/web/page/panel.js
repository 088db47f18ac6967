// A working copy of the display and keys.
import { api, state } from './api.js';
import { button, el, fill } from './dom.js';

const keys = [['SETPT', 'setpoint'], ['▲', 'up'], ['MODE', 'mode'], ['SETUP', 'setup'], ['◀', 'left'], ['▼', 'down'], ['▶', 'right'], ['ENTER', 'enter']];
const gestures = [
  ['Hold SETUP: menus', ['setup'], true], ['Hold MODE: heat off', ['mode'], true],
  ['◀ + ENTER', ['left', 'enter']], ['▶ + ENTER', ['right', 'enter']], ['▼ + ENTER', ['down', 'enter']], ['Hold MODE + ENTER', ['mode', 'enter'], true],
];

export function panel() {
  const glass = el('pre.lcd');
  function update() {
    const [row, column] = state.lcd.cursor ?? [];
    fill(glass, state.lcd.lines.map((line, i) =>
      [i === row ? [line.slice(0, column), el('u', line[column]), line.slice(column + 1)] : line, '\n']));
  }
  // Presses wait for each other, so that they arrive in order.
  let queue = Promise.resolve();
  const press = (names, long) => () => queue = queue.catch(() => {}).then(async () => {
    state.lcd = await api('POST', '/keys', { keys: names, long });
    update();
  });
  const key = ([text, name]) => Object.assign(button(text, press([name])), { ariaLabel: name });
  return {
    update,
    nodes: el('section.card.instrument', glass, el('.keypad', keys.map(key)),
      el('.row', gestures.map(([text, names, long]) => button(text, press(names, long), '.quiet')))),
  };
}
