import { expect } from '@playwright/test';

export const PASSWORD = 'correct horse battery';

/** Runs in the page: a network in which no two browsers can connect. */
export function withoutWebRtc() {
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor() {
      super({ iceServers: [], iceTransportPolicy: 'relay' });
    }
  };
}

export async function addServer(person, { url }) {
  await person.role('link', 'Servers').click();
  await person.field('Server address').fill(url);
  await person.button('Add server').click();
}

/** Fills in the open dialog and sends it. Gives the recovery code, if `withCode` says that there is one. */
export async function submit(person, fields, withCode = false) {
  for (const [label, value] of Object.entries(fields))
    await person.page.getByLabel(label, { exact: true }).fill(value);
  await person.press('Enter');
  if (!withCode) return;
  await expect(person.button('I have kept it')).toBeVisible();
  const code = await person.field('Recovery code').inputValue();
  await person.button('I have kept it').click();
  return code;
}

export async function signUp(person, name) {
  await person.button('Sign up').click();
  return submit(person, { 'Account name': name, 'New password': PASSWORD }, true);
}

export async function signIn(person, name, password = PASSWORD) {
  await person.button('Sign in').click();
  await submit(person, { 'Account name': name, Password: password });
}

/** Signs up, has the server keep a notebook, and goes back to that. */
export async function keepOn(server, person, name, notebook = 'Field notes') {
  await addServer(person, server);
  const code = await signUp(person, name);
  await person.role('checkbox', notebook).check();
  await upToDate(person, notebook);
  return code;
}

export async function upToDate(person, notebook = 'Field notes') {
  await person.role('link', 'Servers').click();
  await expect(person.page.getByText('Up to date')).toBeVisible();
  await person.role('link', notebook).click();
}
