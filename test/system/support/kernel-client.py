"""Drives a real kernel for kernel.test.mjs: one JSON request a line in, one JSON reply a line out."""

import json
import re
import sys

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="sealane", startup_timeout=120)
try:
    for line in sys.stdin:
        request = json.loads(line)
        messages = []
        cue = request.get("interruptOn")

        def on_message(message):
            global cue
            messages.append({"type": message["msg_type"], **message["content"]})
            if cue and message["msg_type"] != "execute_input" and re.search(cue, json.dumps(message["content"])):
                cue = None
                manager.kernel_spec.interrupt_mode = request.get("interruptMode", manager.kernel_spec.interrupt_mode)
                manager.interrupt_kernel()

        reply = client.execute_interactive(request["code"], output_hook=on_message, timeout=120, allow_stdin=False)
        print(json.dumps({**reply["content"], "messages": messages}), flush=True)
finally:
    client.stop_channels()
    manager.shutdown_kernel()
