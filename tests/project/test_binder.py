"""What can be checked without building an image. `installed.py` runs postBuild."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
import yaml
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture
def links(tmp_path):
    """Run binder/links.py on a copy, and return its exit code and the README."""
    shutil.copytree(ROOT / "binder", tmp_path / "binder")
    shutil.copy(ROOT / "README.md", tmp_path)

    def run(repository):
        command = [sys.executable, tmp_path / "binder" / "links.py", repository]
        status = subprocess.run(command, capture_output=True).returncode
        return status, (tmp_path / "README.md").read_text(encoding="utf-8")

    return run


def test_the_environment_files_agree_with_each_other_and_with_the_package():
    text = (ROOT / "environment.yml").read_text()
    assert (ROOT / "binder" / "environment.yml").read_text() == text
    python, _, pip = yaml.safe_load(text)["dependencies"]
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    assert pip["pip"] == PROJECT["dependencies"]


def test_the_citation_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert (citation["title"], citation["version"]) == (PROJECT["name"], PROJECT["version"])


def test_the_links_open_notebooks_that_exist(links):
    links("first/attempt")
    status, readme = links("https://github.com/some-owner/pqcr.explore.git")
    addresses = [word.split(")")[0] for word in readme.split("](") if "mybinder.org" in word[:25]]
    assert (status, len(addresses)) == (0, 2)
    for address, route in zip(
        map(urlsplit, addresses), ("voila/render/", "lab/tree/"), strict=True
    ):
        assert address.path == "/v2/gh/some-owner/pqcr.explore/HEAD"
        assert (ROOT / parse_qs(address.query)["urlpath"][0].removeprefix(route)).is_file()


def test_a_name_that_is_no_repository_changes_nothing(links):
    assert links("pqcr-explore") == (1, (ROOT / "README.md").read_text(encoding="utf-8"))
