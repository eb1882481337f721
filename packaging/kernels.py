"""Compile every kernel for the installers: python packaging/kernels.py FOLDER

The compiled code is also kept beside FOLDER, so that the next build compiles only the packages that have changed.
"""

import os
import shutil
import sys
from importlib.metadata import version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from core import Job
from core.base.running.kernel_folders import STAMP_FILE, source_stamp, user_folder
from core.base.running.processor import SHIPPED_TARGET, has_current_processor
from core.design import Design
from core.design.examples import examples
from core.engine.rehearsal import PACKAGES, rehearse


def compile_into(folder: Path) -> None:
    """Each package gets its stamp, and a folder of that name with its kernels."""
    for key in PACKAGES:
        rehearse(Job(), key)
    for example in examples().values():  # in case one of them calls a kernel with other types than a rehearsal does
        if example.tool in PACKAGES:
            Design.parse(example.text).compute(example.tool)
    shutil.rmtree(folder, ignore_errors=True)
    for package in PACKAGES.values():
        stamp = source_stamp(package)
        shutil.copytree(user_folder(package, stamp), folder / package / stamp)
        (folder / package / STAMP_FILE).write_text(stamp, encoding="ascii")
    print(f"{len(list(folder.rglob('*.kernel')))} kernels for {SHIPPED_TARGET['NUMBA_CPU_NAME']}")


if __name__ == "__main__":
    if not has_current_processor():
        sys.exit("The kernels are run as they are compiled, so the build needs a processor with AVX2.")
    target = Path(sys.argv[1]).absolute()
    compiler = "-".join([sys.platform, sys.implementation.cache_tag, *map(version, ("numba", "llvmlite", "numpy"))])
    os.environ.update(SHIPPED_TARGET, MECHDESK_HOME=str(target.with_name("kernel-cache") / compiler))
    compile_into(target)
