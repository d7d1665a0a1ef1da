import shutil
from contextlib import contextmanager

import pytest
from environments import CHECKOUT, Environment


@pytest.fixture(scope="session")
def new_environment(tmp_path_factory):
    @contextmanager
    def make(*arguments):
        folder = tmp_path_factory.mktemp("user")
        try:
            yield Environment(folder, *arguments)
        finally:
            shutil.rmtree(folder)  # a Sage takes gigabytes

    return make


@pytest.fixture(scope="session")
def distributions(new_environment):
    """The sdist, and the wheel that is built from it."""
    with new_environment() as builder:
        builder.install("build")
        builder.run("python", "-m", "build", "--outdir", "dist", CHECKOUT)
        [sdist], [wheel] = (builder.folder.glob(f"dist/*.{end}") for end in ("tar.gz", "whl"))
        yield sdist, wheel


@pytest.fixture(scope="session")
def wheels(new_environment, distributions):
    with new_environment() as user:
        user.install(f"{distributions[1]}[passagemath]", "nbclient")
        yield user


@pytest.fixture(scope="session")
def debian(new_environment):
    with new_environment("/usr/bin/python3", "--system-site-packages") as user:
        user.install(f"git+{CHECKOUT.as_uri()}", "nbclient")
        [packages] = user.folder.glob("venv/lib/python3*/site-packages")
        user.variables["PYTHONPATH"] = str(packages)
        yield user


@pytest.fixture(params=["wheels", "debian"])
def user(request):
    return request.getfixturevalue(request.param)
