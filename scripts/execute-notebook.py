"""Executes the notebook on standard input in the current folder, up to the first cell that fails, and prints it."""

import sys

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

kernel_name, cell_seconds = sys.argv[1], int(sys.argv[2])
notebook = nbformat.reads(sys.stdin.read(), as_version=4)
client = NotebookClient(
    notebook, kernel_name=kernel_name, timeout=cell_seconds, startup_timeout=120, record_timing=False
)
running = []
client.on_cell_execute = lambda cell, cell_index: running.append(cell)


def fail(reason):
    running[-1].outputs.append(nbformat.v4.new_output("error", ename="Error", evalue=reason, traceback=[reason]))


try:
    client.execute()
except CellExecutionError as error:
    if not any(output.output_type == "error" for output in running[-1].outputs):
        fail(error.evalue)
except CellTimeoutError:
    fail(f"The cell was still running after {cell_seconds} s. --timeout allows more.")
except DeadKernelError:
    fail("The kernel died.")
sys.stdout.write(nbformat.writes(notebook))
