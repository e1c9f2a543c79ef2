"""Lines of a report that no run can have written."""

from dvipdf.job.batch.evidence import Evidence, read_evidence


def test_a_resolution_too_large_for_a_float_is_no_evidence():
    fields = {"searches": [["pk", "a", 10**400]], "found": "0", "outputs": [], "source": []}
    assert read_evidence(fields) == Evidence()
