import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { SpanRows } from "../../dist/schedulers/paths/spans.js";

const span = fc
  .tuple(fc.nat(2), fc.nat(9), fc.nat(4))
  .map(([series, first, length]) => ({ series, first, last: first + length }));
const row = fc.record({ span: fc.option(span, { nil: undefined }), price: fc.integer({ min: -5, max: 5 }) });
const amount = fc.tuple(span, fc.nat(9)).map(([where, amount]) => ({ ...where, amount }));

/** Counts place by place. */
function entryOf({ span: own }, amounts) {
  let sum = 0;
  for (const { series, first, last, amount } of amounts)
    for (let place = first; place <= last; place++)
      if (own?.series === series && place >= own.first && place <= own.last) sum += amount;
  return sum;
}

test("running sums give the same products as the rows written out", () => {
  const property = fc.property(fc.array(row), fc.array(amount), (rows, amounts) => {
    const spans = new SpanRows(rows.map((one, index) => ({ ...one, index })));
    const expected = rows.map((one) => entryOf(one, amounts));
    const written = rows.map(() => 0);
    spans.addByRow(amounts, (index, value) => (written[index] += value));
    assert.deepEqual(written, expected);

    const [prices, activity] = [new Float64Array(spans.size), new Float64Array(spans.size)];
    prices.set(rows.map(({ price }) => price));
    spans.spread(prices);
    let cost = 0;
    spans.addByBoundary(amounts, (index, value) => {
      cost += value * prices[index];
      activity[index] += value;
    });
    spans.gather(activity);
    assert.deepEqual([...activity.subarray(0, rows.length)], expected);
    assert.equal(
      cost,
      rows.reduce((sum, { price }, k) => sum + price * expected[k], 0),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
