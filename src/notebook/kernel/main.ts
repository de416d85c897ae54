// The process that Jupyter starts for each notebook: `node main.js CONNECTION_FILE`.
import { Session } from "./session";
import { serveKernel } from "./server";

const session = new Session();

serveKernel(process.argv[2], session).then((interrupt) => {
  process.on("SIGINT", interrupt);
  process.on("uncaughtException", (error) => session.reportStray(error));
  process.on("unhandledRejection", (reason) => session.reportStray(reason));
});

// Do not linger when Jupyter is killed.
const parentPid = process.ppid;
setInterval(() => process.ppid !== parentPid && process.exit(1), 2000).unref();
