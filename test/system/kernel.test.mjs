// The parts share one kernel, since a kernel takes seconds to start.
import "./kernel/cells.mjs";
import "./kernel/scope.mjs";
import "./kernel/modules.mjs";
import "./kernel/outputs.mjs";
import "./kernel/errors.mjs";
import "./kernel/interrupt.mjs";
import "./kernel/protocol.mjs";
import "./kernel/platform.mjs";
