// The appliance's API, and its latest word.

export const root = '/api/v1';

export const state = { at: 0, instruments: [], lcd: null, chosen: null };

export const current = () => state.instruments.find(s => s.name === state.chosen) ?? state.instruments[0];

export const at = (path = '', name = current().name) => `/instruments/${name}${path}`;

export async function api(method, path, body) {
  let response;
  try {
    response = await fetch(root + path, { method, body: body instanceof Blob ? body : JSON.stringify(body), signal: AbortSignal.timeout(15000) });
  } catch {
    throw new Error('No answer from the controller. Check it at the panel.');
  }
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw Object.assign(new Error(answer.error), answer, { status: response.status });
  return answer;
}
