import assert from "node:assert/strict";
import { test } from "node:test";
import { rateLaw } from "../../dist/propagation/rate.js";
import { seededRandom } from "../../dist/model/random.js";
import { assertClose } from "../scenario/helpers.mjs";

test("a steady channel has Shannon's rate", () => {
  assertClose(rateLaw({ bandwidthHz: 2e6 }).rateBps(15), 8e6, 1e-6);
});

test("the Rayleigh rate is e^(1/s) E₁(1/s) / ln 2", () => {
  const law = rateLaw({ bandwidthHz: 1, ricianK: 0 });
  // Tabulated values of the exponential integral E₁ at 1/s.
  for (const [x, e1] of [
    [10, 4.15696893e-6],
    [1, 0.219383934],
    [0.1, 1.822923958],
    [0.001, 6.331539364],
  ]) {
    assertClose((law.rateBps(1 / x) * Math.LN2) / (Math.exp(x) * e1), 1, 1e-5);
  }
});

test("the Rician rate is the mean over drawn fades", () => {
  const random = seededRandom(1);
  const [ricianK, snr, draws] = [4, 30, 200_000];
  const [steady, scattered] = [Math.sqrt(ricianK / (ricianK + 1)), Math.sqrt(0.5 / (ricianK + 1))];
  let sum = 0;
  for (let draw = 0; draw < draws; draw++) {
    sum += Math.log2(1 + snr * ((steady + scattered * random.normal()) ** 2 + (scattered * random.normal()) ** 2));
  }
  assertClose(rateLaw({ bandwidthHz: 1, ricianK }).rateBps(snr), sum / draws, 0.01);
});

test("fading costs rate, less as K grows, and each law inverts", () => {
  const laws = [0, 1, 10, 1e4, undefined].map((ricianK) => rateLaw({ bandwidthHz: 1e6, ricianK }));
  for (const snr of [1e-3, 0.3, 1, 7, 100, 1e6, 1e13]) {
    laws.forEach((law, k) => {
      if (k > 0) assert.ok(law.rateBps(snr) > laws[k - 1].rateBps(snr));
      assertClose(law.snr(law.rateBps(snr)) / snr, 1, 1e-9);
    });
  }
  for (const law of laws) assert.deepEqual([law.rateBps(0), law.snr(0)], [0, 0]);
});

const efficiencyAt = (modem, snrDb, ricianK) => rateLaw({ bandwidthHz: 1, modem, ricianK }).rateBps(10 ** (snrDb / 10));

test("each modem gives the rates that are worked out by hand", () => {
  // 12.5 dB less a gap of 2.5 dB is a ratio of 10.
  assertClose(efficiencyAt("nr", 12.5), Math.log2(11), 1e-12);
  assert.equal(efficiencyAt("nr", 40), 7.4063);
  assertClose(efficiencyAt("shannon", 40), Math.log2(10_001), 1e-12);
  assertClose(efficiencyAt({ gapDb: 10 }, 50), Math.log2(10_001), 1e-12);
  const steps = (modem, snrsDb) => snrsDb.map((snrDb) => efficiencyAt(modem, snrDb));
  assert.deepEqual(steps("nr-table-2", [-0.71, -0.7, 10.65, 10.7, 60]), [0, 0.6016, 2.7305, 3.0293, 7.1602]);
  // Two schemes share −1.6 dB, and the one from 9.2 dB is slower than the one before it.
  assert.deepEqual(steps("nr-table-1", [-1.6, 9.5, 60]), [0.6016, 2.5703, 5.5547]);
});

test("a modem's ergodic rate is the mean of its capped rate over drawn fades", () => {
  const random = seededRandom(2);
  for (const ricianK of [0, 1, 10, 1000]) {
    const [steady, scattered] = [Math.sqrt(ricianK / (ricianK + 1)), Math.sqrt(0.5 / (ricianK + 1))];
    const draw = () => (steady + scattered * random.normal()) ** 2 + (scattered * random.normal()) ** 2;
    const fades = Float64Array.from({ length: 50_000 }, draw);
    for (const modem of ["nr", "nr-table-1", "nr-table-2", { gapDb: 4 }]) {
      const law = rateLaw({ bandwidthHz: 1, modem });
      for (const snrDb of [-3, 8, 24, 35]) {
        const rates = fades.map((fade) => law.rateBps(fade * 10 ** (snrDb / 10)));
        const mean = rates.reduce((sum, rate) => sum + rate) / rates.length;
        const variance = rates.reduce((sum, rate) => sum + (rate - mean) ** 2, 0) / rates.length;
        assertClose(efficiencyAt(modem, snrDb, ricianK), mean, 1e-3 + 4 * Math.sqrt(variance / rates.length));
      }
    }
  }
});

test("under Rayleigh fading, one scheme is on for the share exp(−threshold / SNR) of the time", () => {
  const modem = { table: [{ snrDb: 10, efficiency: 2 }] };
  for (const snrDb of [5, 10, 20])
    assertClose(efficiencyAt(modem, snrDb, 0), 2 * Math.exp(-(10 ** (1 - snrDb / 10))), 1e-4);
});

test("a modem's rate never falls, stays under Shannon's and its ceiling, and inverts to the least SNR", () => {
  for (const modem of ["nr", "nr-table-1", "nr-table-2"]) {
    for (const ricianK of [undefined, 0, 1e6]) {
      const law = rateLaw({ bandwidthHz: 1, modem, ricianK });
      let before = law.rateBps(0);
      assert.equal(before, 0);
      for (let snr = 1e-3; snr < 1e20; snr *= 1.7) {
        const rate = law.rateBps(snr);
        assert.ok(rate >= before - 1e-12 && rate <= Math.min(Math.log2(1 + snr), 7.4063), `${modem} at ${snr}`);
        assertClose(law.rateBps(law.snr(rate)), rate, 1e-9);
        assert.ok(law.snr(rate) <= snr * (1 + 1e-3));
        before = rate;
      }
    }
  }
});
