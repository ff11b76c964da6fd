"""Builds the package with the standard library alone. In a checkout, Maven builds the jars first."""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import tarfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
ROOT = PACKAGE.parent

Settings = Mapping[str, object] | None


def _in_checkout() -> bool:
    return (ROOT / "mescore-bridge" / "pom.xml").is_file()


def _metadata() -> str:
    if not _in_checkout():
        return (PACKAGE / "PKG-INFO").read_text("utf-8")
    version = re.split("</?revision>", (ROOT / "pom.xml").read_text("utf-8"))[1]
    return f"""Metadata-Version: 2.2
Name: mescore
Version: {version}
Summary: Regression that stays right when maximum likelihood breaks down
License: Apache-2.0
Requires-Python: >=3.10
Requires-Dist: numpy>=1.23
Requires-Dist: pandas>=1.5
Provides-Extra: sklearn
Requires-Dist: scikit-learn>=1.6; extra == "sklearn"
"""


def _stem() -> str:
    return "mescore-" + _metadata().split("\nVersion: ")[1].split("\n")[0]


def jars() -> Path:
    """The folder of jars, up to date."""
    if not _in_checkout():
        return PACKAGE / "src" / "mescore" / "java"
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("Building mescore from a checkout needs Maven and a JDK 17 or later. A wheel needs only Java.")
    folder = ROOT / "mescore-bridge" / "target" / "java"
    shutil.rmtree(folder, ignore_errors=True)
    options = "-B -q -Dquick -Dmaven.test.skip -Ddist.format=dir -pl mescore-bridge -am package"
    subprocess.run([maven, *options.split()], cwd=ROOT, check=True)
    return folder


def _files(folder: Path, under: str) -> dict[str, Path]:
    return {
        f"{under}/{file.relative_to(folder).as_posix()}": file
        for file in sorted(folder.rglob("*"))
        if file.is_file() and "__pycache__" not in file.parts
    }


def _package() -> dict[str, Path]:
    return _files(PACKAGE / "src" / "mescore", "mescore") | _files(jars(), "mescore/java")


def write_wheel(folder: str, platform: str = "any", runtime: Path | None = None) -> str:
    """Writes a wheel, which may carry a Java runtime for one platform, and returns its name."""
    files = _package() | (_files(runtime, "mescore/runtime") if runtime else {})
    info = f"{_stem()}.dist-info"
    tag = f"py3-none-{platform}"
    contents = {name: file.read_bytes() for name, file in files.items()} | {
        f"{info}/METADATA": _metadata().encode(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: {str(not runtime).lower()}\nTag: {tag}\n".encode(),
    }
    record = "".join(
        f"{name},sha256={base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip('=')},{len(data)}\n"
        for name, data in contents.items()
    )
    contents[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"{_stem()}-{tag}.whl"
    with zipfile.ZipFile(Path(folder, wheel), "w") as archive:
        for name, data in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name in files and os.access(files[name], os.X_OK) else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    return write_wheel(wheel_directory)


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """The source package carries the jars, since it has no checkout around it."""
    files = {f"src/{name}": file for name, file in _package().items()} | _files(PACKAGE / "backend", "backend")
    contents = {name: file.read_bytes() for name, file in files.items()} | {
        "pyproject.toml": (PACKAGE / "pyproject.toml").read_bytes(),
        "PKG-INFO": _metadata().encode(),
    }
    with tarfile.open(Path(sdist_directory, f"{_stem()}.tar.gz"), "w:gz") as archive:
        for name, data in contents.items():
            entry = tarfile.TarInfo(f"{_stem()}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{_stem()}.tar.gz"
