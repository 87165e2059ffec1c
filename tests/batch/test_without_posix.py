import subprocess
import sys

SCRIPT = """
import os, pydoc, sys
sys.modules.update(dict.fromkeys(["fcntl", "resource", "termios", "pty"]))
del os.fork, os.register_at_fork
from lcpsolve import *
import lcpsolve
from lcpsolve.cli.main import main
assert "solve_files(" in pydoc.plain(pydoc.render_doc(lcpsolve))
print(nash([[1, -1], [-1, 1]]).x[0])
sys.exit(main(["batch", ".", "--out", "out.jsonl"]))
"""


def test_all_but_a_batch_works_as_on_windows(tmp_path):
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "1/2\n", 1), done.stderr
    assert "needs a POSIX system" in done.stderr
    assert list(tmp_path.iterdir()) == []
