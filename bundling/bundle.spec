# PyInstaller runs this file, and supplies the names that it does not import.
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

from bundling import NAME, ROOT, contents, notices, systems

work, system = Path(workpath), sys.platform
icon = systems.make_icon(system, work)
found = Analysis(
    [str(ROOT / "bundling" / "start.py")],
    pathex=[str(ROOT)],
    hiddenimports=contents.imported_by_name(),
    excludes=contents.unused_modules(),
    datas=contents.own_files() + [pair for name in contents.WITH_DATA for pair in collect_data_files(name)],
    module_collection_mode=dict.fromkeys(contents.WITH_SOURCE, "pyz+py"),
)
files = [entry for entry in found.binaries + found.datas if contents.is_wanted(*entry, system)]
if system == "linux":
    files = [contents.without_symbols(*entry, work / "stripped") for entry in contents.without_twins(files)]
notice = work / notices.FILE
notice.write_text(notices.text(contents.system_libraries(files)), encoding="utf-8")
files.append((notices.FILE, str(notice), "DATA"))

modules = PYZ(found.pure)
programs = [
    EXE(modules, found.scripts, exclude_binaries=True, icon=icon, upx=False, **options)
    for options in systems.programs(system)
]
folder = COLLECT(*programs, files, name=NAME, upx=False)
if system == "darwin":
    BUNDLE(folder, icon=icon, **systems.app_options())
    shutil.rmtree(Path(DISTPATH) / NAME)
else:
    shutil.move(Path(DISTPATH) / NAME / "_internal" / notices.FILE, Path(DISTPATH) / NAME)
