"""Installing the product as a user would, but with the libraries borrowed, so that nothing is downloaded."""

import subprocess
import sys
import sysconfig
import venv

from tests.support import ROOT


def _python(*arguments):
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def build_wheel(folder):
    _python("-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def install(what, folder, *more):
    venv.create(folder, symlinks=True)
    packages = next(folder.glob("lib/*/site-packages"))
    # A folder named in a .pth file has its own .pth files ignored, so the checkout is not on the path.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", *more]
    _python("-m", "pip", "--python", folder / "bin/python", "install", *options, what)
    return folder / "bin"
