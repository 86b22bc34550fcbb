import { expect, test } from '@playwright/test';
import { gunzipSync } from 'node:zlib';
import { doc, p } from '../../src/app/core/text/testing/builders';
import { replicasOf } from '../../src/app/core/text/testing/replica';
import { readBytes } from './data';

const traceOf = (name) => JSON.parse(gunzipSync(readBytes(`traces/${name}.json.gz`)).toString());
const textOf = (node) => node.children.map((block) => block.textContent).join('\n');

/** Each line is a paragraph, which takes one position more than its newline does. */
function positionOf(node, offset) {
  let position = 1;
  for (const { content } of node.children) {
    if (offset <= content.size) break;
    offset -= content.size + 1;
    position += content.size + 2;
  }
  return position + offset;
}

function replay(replica, patches) {
  for (const [offset, deleted, inserted] of patches) {
    const { tr, doc: before } = replica.state;
    let position = positionOf(before, offset);
    if (deleted) tr.delete(position, positionOf(before, offset + deleted));
    for (const part of inserted.split(/(\n)/).filter(Boolean)) {
      if (part === '\n') tr.split(position);
      else tr.insertText(part, position);
      position += part === '\n' ? 2 : part.length;
    }
    replica.dispatch(tr);
  }
}

function replicasFor({ txns }, count) {
  // A trace counts code points, which are then the same as the editor's units.
  expect(txns.some(({ patches }) => patches.some(([, , text]) => /[\ud800-\udfff]/.test(text)))).toBe(false);
  const replicas = replicasOf(doc(p()), count);
  replicas.forEach(({ history }) => history.destroy());
  return replicas;
}

test('one author’s keystrokes replay to the final text', () => {
  const trace = traceOf('automerge-paper');
  const [author] = replicasFor(trace, 1);
  for (const { patches } of trace.txns) replay(author, patches);
  expect([textOf(author.state.doc), textOf(author.stored())]).toEqual([trace.endContent, trace.endContent]);
});

test('two authors’ concurrent keystrokes replay to the final text', () => {
  const trace = traceOf('friendsforever');
  const authors = replicasFor(trace, 2);
  const received = [0, 0];
  const catchUp = (agent, count) => {
    while (received[agent] < count) authors[agent].receive(authors[1 - agent].outbox[received[agent]++]);
  };
  /** For each transaction, how many updates of each author it includes. */
  const versions = [];
  for (const { agent, parents, patches } of trace.txns) {
    const version = [0, 1].map((each) => Math.max(0, ...parents.map((parent) => versions[parent][each])));
    catchUp(agent, version[1 - agent]);
    replay(authors[agent], patches);
    versions.push(version.with(agent, authors[agent].outbox.length));
  }
  authors.forEach((_, agent) => catchUp(agent, authors[1 - agent].outbox.length));
  expect(authors.map(({ state }) => textOf(state.doc))).toEqual([trace.endContent, trace.endContent]);
});
