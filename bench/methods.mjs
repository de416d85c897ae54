// Every method on the reference problems, beside plain HiGHS.
import { measure, PLAIN_HIGHS } from "./measure.mjs";
import { REFERENCE } from "./reference.mjs";

const QUICK_METHODS = ["joint", "three-step", "cellular", "greedy", "round-robin"];
const LONG_SECONDS = 300;
const SHORT_SECONDS = 20;

const percentOver = (value, base) => (value && base ? 100 * (value / base - 1) : undefined);

/** Unless `full`, the two MILP methods get one seed of each size, and the long limit only where it is the headline. */
export async function run({ full }) {
  const tables = {
    joint: { title: "joint, with default options", rows: [] },
    quick: { title: "The other quick methods: energy over joint's", rows: [] },
    milp: { title: "The MILP methods", rows: [] },
  };
  for (const { name, seed, links, lowerBoundJ, bestKnownJ } of REFERENCE) {
    const problem = `${name} ${seed}`;
    const found = {};
    for (const method of QUICK_METHODS) found[method] = await measure({ name, seed, method });
    const { joint, "three-step": paper } = found;
    const overJoint = ({ energyJ, status }) => percentOver(energyJ, joint.energyJ) ?? status;
    tables.joint.rows.push({
      problem,
      links,
      energyJ: Math.round(joint.energyJ),
      gapPercent: 100 * joint.gap,
      overBoundPercent: percentOver(joint.energyJ, lowerBoundJ),
      overBestKnownPercent: percentOver(joint.energyJ, bestKnownJ),
      seconds: joint.seconds,
      secondsTo1Percent: joint.secondsTo1Percent,
      peakMB: Math.round(joint.peakMB),
    });
    tables.quick.rows.push({
      problem,
      threeStepPercent: overJoint(paper),
      cellularPercent: overJoint(found.cellular),
      greedyPercent: overJoint(found.greedy),
      roundRobinPercent: overJoint(found["round-robin"]),
      threeStepSeconds: paper.seconds,
      threeStepPeakMB: Math.round(paper.peakMB),
      slowestOtherSeconds: Math.max(...QUICK_METHODS.slice(2).map((method) => found[method].seconds)),
    });

    if (!full && seed > 1 && name !== "tiny") continue;
    for (const method of ["exact", PLAIN_HIGHS]) {
      const limitSeconds = full || (name === "medium" && method === PLAIN_HIGHS) ? LONG_SECONDS : SHORT_SECONDS;
      const milp = await measure({ name, seed, method, timeLimitSeconds: limitSeconds });
      tables.milp.rows.push({
        problem,
        method,
        limitSeconds,
        status: milp.status,
        overJointPercent: percentOver(milp.energyJ, joint.energyJ),
        gapPercent: milp.energyJ && 100 * milp.gap,
        seconds: milp.seconds,
        timeOverJoint: milp.seconds && Math.min(milp.seconds, limitSeconds) / joint.seconds,
        peakMB: milp.peakMB && Math.round(milp.peakMB),
      });
    }
  }
  return Object.values(tables);
}
