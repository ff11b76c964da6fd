"""Builds a wheel for this machine's kind of Linux that needs no Java: python linux_wheel.py FOLDER."""

import os
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from mescore_build import write_wheel

MODULES = "java.base,java.logging,java.management,java.sql,java.xml,jdk.charsets,jdk.incubator.vector,jdk.unsupported"


def main(folder: str) -> None:
    if sys.platform != "linux":
        raise SystemExit("This wheel is built on Linux.")
    jlink = str(Path(os.environ["JAVA_HOME"], "bin", "jlink")) if os.environ.get("JAVA_HOME") else "jlink"
    Path(folder).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        runtime = Path(scratch, "runtime")
        options = ["--strip-java-debug-attributes", "--no-header-files", "--no-man-pages"]
        subprocess.run([jlink, "--add-modules", MODULES, *options, "--output", runtime], check=True)
        # The archive of the runtime's own classes shortens each start.
        subprocess.run([runtime / "bin" / "java", "-Xshare:dump"], check=True, stdout=subprocess.DEVNULL)
        print(Path(folder, write_wheel(folder, sysconfig.get_platform().replace("-", "_"), runtime)))


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "dist")
