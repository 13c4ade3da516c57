from acquisition import Setup, lsl
from speller.people.settings import Settings
from speller.workflows.connection import Connection


def test_the_markers_leave_the_network_with_the_connection_whoever_still_holds_a_plan(data):
    with Connection(data, Setup(markers=True)) as connection:
        plan = connection.plan("spelling", data.person("a"), Settings(), None)
        assert [stream.type() for stream in lsl.find_streams()] == ["Markers"]
    assert plan.sinks
    assert lsl.find_streams() == []
