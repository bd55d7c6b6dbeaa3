"""Making a zip archive."""

import io
import zipfile
from collections.abc import Container, Mapping

_UNIX = 3  # the system that made a member; only under this one does its mode count


def zipped(files: Mapping[str, bytes], executable: Container[str] = ()) -> bytes:
    """The same files always give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = _UNIX
            member.external_attr = (0o100755 if name in executable else 0o100644) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
