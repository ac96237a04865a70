"""`python -m isim_py.model.reference`, an earlier name of the command that writes docs/equations.md."""

import runpy

if __name__ == "__main__":
    runpy.run_module("isim_py.workflow.equations", run_name="__main__")
