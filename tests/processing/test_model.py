import io
import zipfile

import numpy as np
import pytest

from processing import ProcessingError, load_model


def huge_array(data):
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        file, {"descr": "<f8", "fortran_order": False, "shape": (10**11,)}
    )
    return file.getvalue()


@pytest.mark.parametrize(
    ("member", "edit", "message"),
    [
        ("model.json", lambda data: data.replace(b'"format": 1', b'"format": 2'), "newer version"),
        ("model.json", lambda data: data.replace(b'"METS"', b'"os.system"'), "needs os.system"),
        ("arrays/0.npy", huge_array, "damaged"),
        ("arrays/0.npy", lambda data: bytes(10**8), "claims to unpack"),
    ],
)
def test_a_model_that_cannot_be_trusted_is_refused(simulated, tmp_path, member, edit, message):
    path = tmp_path / "edited.zip"
    with zipfile.ZipFile(simulated.model_path) as old, zipfile.ZipFile(path, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name == member else old.read(name))
    with pytest.raises(ProcessingError, match=f"edited.zip: .*{message}"):
        load_model(path)
