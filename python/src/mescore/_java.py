"""Finds Java, and says how to start the bridge on it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from mescore._errors import JavaError

HERE = Path(__file__).parent
OLDEST = 17
INSTALL = (
    "Install one, such as Temurin, Debian's default-jre-headless or conda-forge's openjdk, "
    "and put it on the PATH or name its folder in JAVA_HOME."
)


def executable() -> str:
    """The wheel's own Java, or else that of JAVA_HOME or of the PATH."""
    home = str(HERE / "runtime") if (HERE / "runtime").is_dir() else os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if found is None:
        place = f"JAVA_HOME is {home}, which has none" if home else "none was found"
        raise JavaError(f"mescore needs Java {OLDEST} or later, and {place}. {INSTALL}")
    return found


def command(java: str, options: str) -> list[str]:
    jars = HERE / "java"
    if not (jars / "bridge.jar").is_file():
        raise JavaError(f"The jars are missing from {jars}; install the package with pip.")
    elsewhere = [os.environ.get(name, "") for name in ("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")]
    collector = [] if re.search(r"\+Use\w*GC", " ".join([options, *elsewhere])) else ["-XX:+UseSerialGC", "-Xmn48m"]
    given = shlex.split(options, posix=os.name == "posix")
    files = [f"@{jars / 'jvm.options'}", f"@{jars / 'bridge.options'}"]
    return [java, *files, *collector, *given, "-jar", str(jars / "bridge.jar"), str(os.getpid())]


def environment() -> dict[str, str]:
    """In the plain C locale, Java 17 cannot open a file with an accent in its name."""
    locale = os.environ.get("LC_ALL") or os.environ.get("LC_CTYPE") or os.environ.get("LANG") or "C"
    return dict(os.environ) | ({"LC_ALL": "C.UTF-8"} if sys.platform == "linux" and locale in ("C", "POSIX") else {})


def failure_to_start(java: str, output: str) -> JavaError:
    told = subprocess.run([java, "-version"], capture_output=True, text=True, errors="replace").stderr
    version = re.search(r'version "(?:1\.)?(\d+)', told)
    if version is None or int(version[1]) < OLDEST:
        found = f"is Java {version[1]}" if version else "is no working Java"
        return JavaError(f"mescore needs Java {OLDEST} or later, and {java} {found}. {INSTALL}")
    return JavaError(f"Java did not start. It said:\n{output}")
