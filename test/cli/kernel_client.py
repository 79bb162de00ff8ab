"""Drives the installed kernel with Jupyter's own client, and prints what it saw as JSON."""
import json
import sys

from jupyter_client.manager import start_new_kernel

PATIENCE = 50
manager, client = start_new_kernel(kernel_name="rhaikit", startup_timeout=PATIENCE)
seen = {}


def outputs_of(request, on_output=lambda: None):
    outputs = []
    while True:
        message = client.get_iopub_msg(timeout=PATIENCE)
        kind, content = message["msg_type"], message["content"]
        if message["parent_header"].get("msg_id") != request or kind == "execute_input":
            continue
        if kind != "status":
            outputs.append({"type": kind, **content})
            on_output()
        elif content["execution_state"] == "idle":
            return outputs


def reply_to(request):
    while True:
        message = client.get_shell_msg(timeout=PATIENCE)
        if message["parent_header"]["msg_id"] == request:
            return message["content"]


def result_of(request, **options):
    return {"outputs": outputs_of(request, **options), "reply": reply_to(request)}


try:
    for name, step in json.load(sys.stdin).items():
        if "cells" in step:
            requests = [client.execute(cell) for cell in step["cells"]]
            # By this file, a cell can wait until those after it have been sent.
            open(name, "w").close()
            seen[name] = [result_of(request) for request in requests]
        elif "interrupted" in step:
            seen[name] = result_of(client.execute(step["interrupted"]), on_output=manager.interrupt_kernel)
        elif "forged" in step:
            key, client.session.key = client.session.key, b"wrong"
            client.execute(step["forged"])
            client.session.key = key
        else:
            seen[name] = reply_to(getattr(client, step["ask"])(*step["with"]))
    process = manager.provisioner.process
    client.shutdown()
    seen["exit"] = process.wait(PATIENCE)
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
print(json.dumps(seen))
