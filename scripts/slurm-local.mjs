// A throwaway Slurm of one node, on loopback, for trying `sealane slurm`. It needs Debian's slurm-wlm and munge.
// Its key, socket, state and logs live in a temporary folder, so a Slurm that the machine already has is left alone.
//
//   node scripts/slurm-local.mjs      runs until Ctrl-C, and prints the SLURM_CONF to export
import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { availableParallelism, hostname, tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const run = promisify(execFile);

/** Resolves, once the node takes jobs, to the environment for Slurm's commands, the daemons' pids, and `stop`. */
export async function startLocalSlurm() {
  await requireLoopbackHostname();
  const folder = mkdtempSync(join(tmpdir(), "sealane-slurm-"));
  const at = (name) => join(folder, name);
  // munged refuses a socket that its clients cannot reach.
  chmodSync(folder, 0o755);
  mkdirSync(at("state"));
  mkdirSync(at("spool"));
  writeFileSync(at("munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(at("slurm.conf"), configuration(at, await freePorts(2)));

  const env = { ...process.env, SLURM_CONF: at("slurm.conf"), PATH: process.env.PATH + delimiter + "/usr/sbin" };
  const daemons = [];
  const start = async (command, args) => {
    const log = openSync(at("daemons.log"), "a");
    // Detached, so that Ctrl-C reaches only this script, which then stops them in order.
    const child = spawn(command, args, { env, cwd: folder, detached: true, stdio: ["ignore", log, log] });
    await once(child, "spawn");
    daemons.push({ child, exited: once(child, "exit") });
  };
  const output = async (command, ...args) => (await run(command, args, { env, timeout: 15_000 })).stdout.trim();
  const stop = async () => {
    if (daemons.length === 3) {
      const isEmpty = async () => (await output("squeue", "--noheader")) === "";
      await output("scancel", "--partition=local")
        .then(() => waitUntil(isEmpty, "the jobs did not end"))
        .catch((error) => console.error(error.message));
    }
    for (const { child, exited } of daemons.splice(0).reverse()) {
      child.kill("SIGTERM");
      const insist = setTimeout(() => child.kill("SIGKILL"), 10_000);
      await exited;
      clearTimeout(insist);
    }
    rmSync(folder, { recursive: true, force: true });
  };

  try {
    const files = { socket: "munge.socket", "key-file": "munge.key", "pid-file": "munge.pid", "seed-file": "seed" };
    await start("munged", ["--foreground", ...Object.entries(files).map(([flag, name]) => `--${flag}=${at(name)}`)]);
    await waitUntil(() => existsSync(at("munge.socket")), "munged did not start");
    await start("slurmctld", ["-D"]);
    await start("slurmd", ["-D", "-N", "localhost"]);
    const isIdle = async () => (await output("sinfo", "--noheader", "--format=%t").catch(() => "")) === "idle";
    await waitUntil(isIdle, "the node did not come up");
  } catch (error) {
    const log = readFileSync(at("daemons.log"), "utf8");
    await stop();
    const hint = error.code === "ENOENT" ? "Install it with: apt-get install slurm-wlm munge" : log;
    throw new Error(`Slurm did not start: ${error.message}\n${hint}`, { cause: error });
  }
  return { env, pids: daemons.map(({ child }) => child.pid), stop };
}

/** With NoInAddrAny, the daemons listen on the address of the host's own name. */
async function requireLoopbackHostname() {
  const addresses = await lookup(hostname(), { family: 4, all: true });
  const outside = addresses.find(({ address }) => !address.startsWith("127."));
  if (outside) {
    throw new Error(`Slurm would listen on ${outside.address}. Map ${hostname()} to 127.0.0.1 in /etc/hosts first.`);
  }
}

function configuration(at, [controllerPort, nodePort]) {
  return `ClusterName=sealane
SlurmctldHost=${hostname().split(".")[0]}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket=${at("munge.socket")}
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
StateSaveLocation=${at("state")}
SlurmdSpoolDir=${at("spool")}
SlurmctldPidFile=${at("slurmctld.pid")}
SlurmdPidFile=${at("slurmd.pid")}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=${availableParallelism()}
PartitionName=local Nodes=localhost Default=YES MaxTime=INFINITE State=UP
`;
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function waitUntil(holds, failure) {
  const deadline = Date.now() + 60_000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(failure);
    await sleep(250);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const stopAsked = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  const { env, stop } = await startLocalSlurm();
  console.log(`Slurm is up. In another terminal:\n\n  export SLURM_CONF=${env.SLURM_CONF}\n\nCtrl-C stops it.`);
  await stopAsked;
  await stop();
}
