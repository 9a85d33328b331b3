"""Audits DXF files with ezdxf, and fails if one has an error, needs a repair or is empty.

Usage: audit_dxf.py FILE.dxf...
"""

import sys

from ezdxf.filemanagement import readfile
from ezdxf.lldxf.const import DXFError


def problems(path: str) -> list[str]:
    try:
        document = readfile(path)
    except (OSError, DXFError) as error:
        return [str(error)]
    auditor = document.audit()
    found = [entry.message for entry in auditor.errors + auditor.fixes]
    if len(document.modelspace()) == 0:
        found.append("it has no entities")
    return found


def main() -> int:
    paths = sys.argv[1:]
    if not paths:
        print(__doc__, file=sys.stderr)
        return 2
    found = [f"{path}: {problem}" for path in paths for problem in problems(path)]
    print("\n".join(found) or f"{len(paths)} DXF files pass the audit")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
